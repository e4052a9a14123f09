"""Progress, interruption, threads and forks."""

import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import grainfit
from conftest import NICKEL


def grain_ids(threads):
    return np.array(grainfit.analyse(NICKEL, threads=threads).maps["grain_id"])


def test_progress_tells_each_stage_in_order():
    reports = []
    result = grainfit.analyse(NICKEL, progress=lambda *report: reports.append(report))
    result.write("out", outputs="csv", progress=lambda *report: reports.append(report))
    stages = list(dict.fromkeys(stage for stage, _ in reports))
    assert stages == ["read", "segment", "fit", "measure", "write"]
    assert all(0 <= fraction <= 1 for _, fraction in reports)


def test_what_progress_raises_ends_the_work_and_leaves_no_file():
    with pytest.raises(ZeroDivisionError):
        grainfit.analyse(NICKEL).write("out", progress=lambda *_: 1 / 0)
    assert not [path for path in Path("out").rglob("*") if path.is_file()]


def test_ctrl_c_stops_the_work_where_it_is():
    stages, interrupted = [], threading.Event()

    def on_signal(*_):
        interrupted.set()
        raise KeyboardInterrupt

    def press_ctrl_c(stage, _):
        stages.append(stage)
        if stage == "segment":
            os.kill(os.getpid(), signal.SIGINT)
            interrupted.wait(60)
            time.sleep(0.2)  # for the exception to reach its handler

    previous = signal.signal(signal.SIGINT, on_signal)
    try:
        with pytest.raises(KeyboardInterrupt):
            grainfit.analyse(NICKEL, progress=press_ctrl_c)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert stages[-1] == "segment" and threading.active_count() == 1


def test_the_work_can_be_stopped_within_a_large_region():
    """One region of noise, whose EM takes many passes."""
    noise = np.random.default_rng(1).uniform(0, 3, (200, 180, 3))
    fractions = []

    def stop_at_second_report(stage, fraction):
        fractions.extend([fraction] * (stage == "fit"))
        if len(fractions) == 2:
            raise KeyboardInterrupt
        time.sleep(0.06)  # reports come at most 20 times a second, and the fit may be quicker

    with pytest.raises(KeyboardInterrupt):
        grainfit.analyse_arrays(noise, labels=np.ones((200, 180)), symmetry="m-3m", step=1,
                                progress=stop_at_second_report)
    assert fractions == [0, 0]


def test_python_runs_while_the_library_waits():
    """The second writer waits in C for the folder, which the first frees only through Python."""
    result = grainfit.analyse(NICKEL, outputs="csv")
    with ThreadPoolExecutor() as pool:
        second = []

        def start_second_writer(*_):
            second.append(pool.submit(result.write, "out"))
            time.sleep(0.2)
            assert not second[0].done()

        result.write("out", progress=start_second_writer)
        second[0].result()


def test_threads_and_forked_processes_give_the_same_grains():
    expected = grain_ids(3)
    with ThreadPoolExecutor() as threads:
        found = list(threads.map(grain_ids, [1, 2]))
    with multiprocessing.get_context("fork").Pool(1) as processes:
        found.append(processes.apply_async(grain_ids, [3]).get(120))
    for ids in found:
        np.testing.assert_array_equal(ids, expected)
