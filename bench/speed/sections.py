"""The benchmark's tables. Each section yields Markdown."""

import csv
import json
import subprocess
import sys
from pathlib import Path
from typing import Callable, Iterator, Sequence

from measure import HERE, MARTENSITE, Bench, Failure, Scan, Timer, Timing, note, time_command

MAIN_SHAPE = (1000, 1000)
UNDIVIDED = ("--twins", "0", "--subgrains", "0")
# The root mean square noise is 2 sqrt(3 / kappa) radians: 0.3 degrees, where the default gives 0.6.
QUIET = ("--kappa", "4.4e5")

PEER_WORK = {
    "defdap": "read, segment at 10°, average each grain",
    "orix": "read, IPF colour of each point",
    "mtex": "read, `calcGrains` at 10° with `minPixel=5`, means",
}


def table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def ratio(value: float, base: float) -> str:
    return f"{value / base:.2f}"


def megabytes(timing: Timing) -> str:
    return f"{timing.peak_bytes / 1e6:.0f}"


def last_line(text: object) -> str:
    return str(text).strip().splitlines()[-1]


def python_with(bench: Bench, tool: str) -> str:
    """An interpreter that has the tool already, or else that of an environment made for it."""
    python = bench.mtex_python if tool == "mtex" else sys.executable
    if not python:
        raise Failure("needs Python 3.12 or later: give --mtex-python")
    if subprocess.run([python, "-c", f"import {tool}"], capture_output=True).returncode == 0:
        return python
    environment = ([HERE / "requirements-mtex.txt", Path(python)] if tool == "mtex"
                   else [HERE / "requirements.txt"])
    return last_line(time_command([HERE / "../../scripts/python-env", *environment]).output)


def peer_timer(bench: Bench, tool: str, *scans: Scan) -> Timer:
    """Its timings have the tool's name and version as their output."""
    python = python_with(bench, tool)
    paths = [bench.path_of(scan) for scan in (Scan((100, 100), scans[0].options), *scans)]

    def timer() -> Timing:
        timing = time_command([python, HERE / "peers.py", tool, *paths])
        answer = json.loads(last_line(timing.output))
        return Timing(answer["seconds"], timing.peak_bytes, f"{tool} {answer['version']}")

    return timer


def jobs(bench: Bench) -> Iterator[str]:
    """Whole jobs"""
    clean, raw = bench.scan(MAIN_SHAPE), raw_scan(bench)
    small = [bench.scan((200, 200), "--seed", str(seed)) for seed in range(1, 31)]
    rows = []
    for name, scans, outputs in [("Clean scan, `--outputs h5,maps`", [clean], "h5,maps"),
                                 ("Clean scan, default outputs", [clean], ""),
                                 ("Raw scan, default outputs", [raw], ""),
                                 ("30 scans of 200 x 200, default outputs", small, "")]:
        ours, loadtxt = bench.medians(bench.timer(*scans, outputs=outputs),
                                      peer_timer(bench, "numpy", *scans))
        rows.append([name, f"{ours.seconds:.2f}", ratio(ours.seconds, loadtxt.seconds),
                     megabytes(ours)])
    yield table(["Job", "Seconds", "× `numpy.loadtxt`", "Peak MB"], rows)


def peers(bench: Bench) -> Iterator[str]:
    """Beside other tools"""
    rows, problems = [], []
    scans = {"Clean, 0.3°": bench.scan(MAIN_SHAPE, *QUIET),
             "Raw, 0.3°": raw_scan(bench, MAIN_SHAPE[0], *QUIET),
             "Clean, 0.6°": bench.scan(MAIN_SHAPE),
             "Raw, 0.6°": raw_scan(bench)}
    for kind, scan in scans.items():
        timers = {}
        for tool in bench.tools:
            note(f"timing {tool}")
            try:
                timer = peer_timer(bench, tool, scan)
                timer()  # so that a tool that fails does not end the rounds
            except Failure as failure:
                problems.append(f"{tool} did not run: {last_line(failure)}")
            else:
                timers[tool] = timer
        ours, *others = bench.medians(bench.timer(scan), *timers.values())
        timed = [("grainfit, `--outputs h5,maps`", ours)]
        timed += [(f"{timing.output}: {PEER_WORK[tool]}", timing)
                  for tool, timing in zip(timers, others)]
        rows += [[kind, name, f"{timing.seconds:.2f}", f"{timing.seconds / ours.seconds:.1f}",
                  megabytes(timing)] for name, timing in timed]
    yield table(["Scan, noise", "Tool", "Seconds", "× grainfit", "Peak MB"], rows)
    yield from problems


def sizing(bench: Bench) -> Iterator[str]:
    """Sizing a job"""
    sides = 1000, 5000
    steels = [bench.scan((side, side), MARTENSITE, suffix=".ctf") for side in sides]
    cases = [
        *(("Raw", raw_scan(bench, side), "") for side in (200, *sides)),
        *(("Raw", raw_scan(bench, side), "--deformation") for side in sides),
        *(("Martensite", scan, flags) for flags in ("", "--parents auto") for scan in steels),
        ("Martensite", steels[0], "--parents auto --deformation"),
        ("One bent grain", bent_grain(bench), ""),
        ("One bent grain", bent_grain(bench), "--deformation"),
        ("Volume", volume(bench), ""),
        ("Tiny grains", tiny_grains(bench), ""),
        ("Pure noise", bench.scan(MAIN_SHAPE, "--wild", "1", "--unindexed", "0"), ""),
    ]
    rows = []
    for name, scan, flags in cases:
        timing = bench.timer(scan, outputs="", flags=flags.split())()
        rows.append([f"{name}, `{flags}`" if flags else name, f"{scan.points / 1e6:g}",
                     f"{timing.grains:,}", f"{timing.seconds:.2f}", f"{timing.cpu_seconds:.1f}",
                     megabytes(timing), f"{timing.output_bytes / 1e6:.0f}"])
    yield table(["Scan", "Million points", "Grains", "Seconds", "CPU seconds", "Peak MB",
                 "Disk MB"], rows)


def stage_table(timing: Timing) -> str:
    seconds = dict(timing.stages)
    seconds["starting and ending the process"] = timing.seconds - seconds.pop("total")
    return table(
        ["Stage of `run --timings`", "Seconds", "Share"],
        [[name, f"{time:.3f}", f"{time / timing.seconds:.0%}"] for name, time in seconds.items()],
    )


def stages(bench: Bench) -> Iterator[str]:
    """Stages, with the default outputs"""
    yield stage_table(*bench.medians(bench.timer(bench.scan(MAIN_SHAPE), outputs="")))


def threads(bench: Bench) -> Iterator[str]:
    """Threads"""
    scan = bench.scan(MAIN_SHAPE)
    counts = sorted({1, 2, bench.threads})
    timings = bench.medians(*(bench.timer(scan, threads=count) for count in counts))
    seconds = {count: timing.seconds for count, timing in zip(counts, timings)}
    yield table(
        ["Threads", "Seconds", "Speed-up"],
        [[count, f"{time:.2f}", ratio(seconds[1], time)] for count, time in seconds.items()],
    )


def raw_scan(bench: Bench, side: int = MAIN_SHAPE[0], *options: str) -> Scan:
    return bench.scan((side, side), "--unindexed", "0.1", "--wild", "0.02", "--flicker", "0.1",
                      "--pores", str(side // 100), *options)


def bent_grain(bench: Bench) -> Scan:
    return bench.scan(MAIN_SHAPE, "--grain-size", "1e3", "--bend", "5", *UNDIVIDED)


def tiny_grains(bench: Bench) -> Scan:
    return bench.scan(MAIN_SHAPE, "--grain-size", "3.5", *UNDIVIDED)


def volume(bench: Bench) -> Scan:
    return bench.scan((100, 100, 100), "--grain-size", "12", suffix=".ctf")


def diffuse_scan(bench: Bench) -> Scan:
    """Labelled, since no threshold segments points that scatter by tens of degrees."""
    return bench.scan((300, 300), "--kappa", "30", "--grain-size", "40", suffix=".h5")


def isa(bench: Bench) -> Iterator[str]:
    """Instruction sets"""
    scans = [bench.scan(MAIN_SHAPE), diffuse_scan(bench)]
    names, problems = ["scalar", "portable"], []
    for name in ("avx2", "avx512"):
        try:
            bench.timer(scans[0], isa=name)()
        except Failure as failure:
            problems.append(f"`{name}` did not run: {str(failure).splitlines()[0]}")
        else:
            names.append(name)
    rows = [[f"`{name}`"] for name in names]
    for scan in scans:
        timings = bench.medians(*(bench.timer(scan, isa=name) for name in names))
        for row, timing in zip(rows, timings):
            row += [f"{timing.seconds:.2f}", ratio(timings[0].seconds, timing.seconds)]
    yield table(["`--isa`", "Seconds", "Speed-up", "Seconds at kappa 30", "Speed-up"], rows)
    yield from problems


def hard(bench: Bench) -> Iterator[str]:
    """Hard cases"""
    cases = {
        "Ordinary grains": bench.scan(MAIN_SHAPE),
        "One bent grain": bent_grain(bench),
        "Tiny grains": tiny_grains(bench),
        "Hexagonal grid": bench.scan(MAIN_SHAPE, "--grid", "hexagonal"),
        "Volume": volume(bench),
        "Diffuse regions (kappa 30)": diffuse_scan(bench),
    }
    timed = list(zip(cases, cases.values(), bench.medians(*map(bench.timer, cases.values()))))
    base = timed[0][2].seconds / timed[0][1].points
    yield table(
        ["Case", "Scan", "Grains", "Seconds", "Time per point, × first row", "Bytes per point"],
        [
            [name, scan, f"{timing.grains:,}", f"{timing.seconds:.2f}",
             ratio(timing.seconds / scan.points, base), f"{timing.peak_bytes / scan.points:.0f}"]
            for name, scan, timing in timed
        ],
    )


def em(bench: Bench) -> Iterator[str]:
    """EM on diffuse regions"""
    time_command(["meson", "compile", "-C", bench.build, "paper-trial"])
    repeats = 5 if bench.small else 100
    trial = time_command(["env", "OMP_NUM_THREADS=1", bench.build / "bench/paper/paper-trial",
                          "time", "m-3m", "vmf", 30, 1000, 2, 0, repeats, 1])
    fits = list(csv.DictReader(trial.output.splitlines()))
    forms = {
        "Scalar EM-VMF, 48 terms": "terms",
        "Scalar EM-VMF, hyperbolic": "hyperbolic",
        "grainfit's EM-VMF": "vmf",
        "grainfit's EM-Watson": "watson",
    }
    seconds = {column: sum(float(fit[column]) for fit in fits) for column in forms.values()}
    yield table(
        ["Algorithm", "CPU milliseconds a fit", "Speed-up"],
        [[name, f"{1000 * seconds[column] / repeats:.2f}", ratio(seconds["terms"], seconds[column])]
         for name, column in forms.items()],
    )
    yield (f"The mean of {repeats} fits of one population to 1000 cubic orientations of kappa 30, "
           "each to convergence on one thread.")


SECTIONS: dict[str, Callable[[Bench], Iterator[str]]] = {
    section.__name__: section
    for section in (jobs, peers, sizing, stages, threads, isa, hard, em)
}
