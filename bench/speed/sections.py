"""The benchmark's tables. Each section yields Markdown."""

import csv
import json
from pathlib import Path
from typing import Callable, Iterator, Sequence

from measure import Bench, Failure, Scan, Timer, Timing, note, time_command

HERE = Path(__file__).resolve().parent
MAIN_SHAPE = (1000, 1000)
DEFAULT_OUTPUTS = "h5,maps,csv,figures,report"

PEER_WORK = {
    "numpy": "`loadtxt`: read the numbers",
    "defdap": "read, segment at 10°, average each grain",
    "orix": "read, IPF colour of each point",
    "mtex": "read, segment at 10° with boundaries, average each grain",
}


def table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def ratio(value: float, base: float) -> str:
    return f"{value / base:.2f}"


def megabytes(timing: Timing) -> str:
    return f"{timing.peak_bytes / 2**20:.0f}"


def last_line(text: object) -> str:
    return str(text).strip().splitlines()[-1]


def peer_timer(bench: Bench, tool: str) -> Timer:
    """Its timings have the tool's name and version as their output."""
    environment = [HERE / "requirements.txt"]
    if tool == "mtex":
        if not bench.mtex_python:
            raise Failure("needs Python 3.12 or later: give --mtex-python")
        environment = [HERE / "requirements-mtex.txt", Path(bench.mtex_python)]
    python = last_line(time_command([HERE / "../../scripts/python-env", *environment]).output)
    scans = [bench.path_of(Scan((100, 100))), bench.path_of(bench.scan(MAIN_SHAPE))]

    def timer() -> Timing:
        timing = time_command([python, HERE / "peers.py", tool, *scans])
        answer = json.loads(last_line(timing.output))
        return Timing(answer["seconds"], timing.peak_bytes, f"{tool} {answer['version']}")

    return timer


def peers(bench: Bench) -> Iterator[str]:
    """Beside other tools"""
    ours, loadtxt = bench.medians(bench.timer(bench.scan(MAIN_SHAPE)), peer_timer(bench, "numpy"))
    work = "read, segment, fit, test, verify, write `result.h5` and four maps"
    timed = [("grainfit", work, ours), (loadtxt.output, PEER_WORK["numpy"], loadtxt)]
    problems = []
    for tool in bench.tools:
        note(f"timing {tool}")
        try:
            timing = peer_timer(bench, tool)()
        except Failure as failure:
            problems.append(f"{tool} did not run: {last_line(failure)}")
        else:
            timed.append((timing.output, PEER_WORK[tool], timing))
    yield table(
        ["Tool", "Work done", "Seconds", "× loadtxt", "× grainfit", "Peak MB"],
        [
            [name, work, f"{timing.seconds:.2f}", ratio(timing.seconds, loadtxt.seconds),
             ratio(timing.seconds, ours.seconds), megabytes(timing)]
            for name, work, timing in timed
        ],
    )
    yield ("grainfit's time is that of the whole process. The others' leave out starting Python, "
           "imports and just-in-time compilation; their memory includes them. "
           "Those after NumPy ran once each.")
    yield from problems


def stage_table(timing: Timing) -> str:
    seconds = dict(timing.stages)
    seconds["starting and ending the process"] = timing.seconds - seconds.pop("total")
    return table(
        ["Stage of `run --timings`", "Seconds", "Share"],
        [[name, f"{time:.3f}", f"{time / timing.seconds:.0%}"] for name, time in seconds.items()],
    )


def stages(bench: Bench) -> Iterator[str]:
    """Stages"""
    yield stage_table(*bench.medians(bench.timer(bench.scan(MAIN_SHAPE))))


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


def per_point_table(bench: Bench, heading: str, cases: dict[str, Scan]) -> str:
    """Each case against the first."""
    timed = list(zip(cases, cases.values(), bench.medians(*map(bench.timer, cases.values()))))
    base = timed[0][2].seconds / timed[0][1].points
    return table(
        [heading, "Scan", "Grains", "Seconds", "Time per point, × first row", "Bytes per point"],
        [
            [name, scan, f"{timing.grains:,}", f"{timing.seconds:.2f}",
             ratio(timing.seconds / scan.points, base), f"{timing.peak_bytes / scan.points:.0f}"]
            for name, scan, timing in timed
        ],
    )


def sizes(bench: Bench) -> Iterator[str]:
    """Scan size"""
    scans = [bench.scan(shape) for shape in (MAIN_SHAPE, (4000, 2500), (5000, 5000))]
    yield per_point_table(bench, "Points", {f"{scan.points:,}": scan for scan in scans})


def hard(bench: Bench) -> Iterator[str]:
    """Hard cases"""
    undivided = ("--twins", "0", "--subgrains", "0")
    yield per_point_table(bench, "Case", {
        "Ordinary grains": bench.scan(MAIN_SHAPE),
        "One bent grain": bench.scan(MAIN_SHAPE, "--grain-size", "1e3", "--bend", "5", *undivided),
        "Tiny grains": bench.scan(MAIN_SHAPE, "--grain-size", "3.5", *undivided),
        "Hexagonal grid": bench.scan(MAIN_SHAPE, "--grid", "hexagonal"),
        "Volume": bench.scan((100, 100, 100), "--grain-size", "12", suffix=".ctf"),
        "Diffuse regions (kappa 30)": diffuse_scan(bench),
    })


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


def outputs(bench: Bench) -> Iterator[str]:
    """Outputs"""
    scan = bench.scan(MAIN_SHAPE)
    choices = ("h5,maps", DEFAULT_OUTPUTS)
    timed = dict(zip(choices, bench.medians(*(bench.timer(scan, names) for names in choices))))
    base = timed["h5,maps"].seconds
    yield table(
        ["`--outputs`", "Seconds", "× `h5,maps`", "Peak MB"],
        [[f"`{names}`", f"{timing.seconds:.2f}", ratio(timing.seconds, base), megabytes(timing)]
         for names, timing in timed.items()],
    )
    yield stage_table(timed[DEFAULT_OUTPUTS])


SECTIONS: dict[str, Callable[[Bench], Iterator[str]]] = {
    section.__name__: section
    for section in (peers, stages, threads, isa, sizes, hard, em, outputs)
}
