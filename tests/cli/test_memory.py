"""Memory and open files do not grow with the scans that a worker has done."""

import os
import re
from pathlib import Path

from program import stalled, summary, write_scan

SCANS = 300


def usage_at(name):
    """The only worker's peak memory in kB and its open files, when it has come to that scan."""
    with stalled("run", "in", "-o", "out", "-q", "--force", "--threads", "1", "--outputs",
                 "h5,maps,csv", at=f"{name}/.grainfit-staging/grains.csv") as process:
        [worker] = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{worker}/status").read_text())[1]
        files = len(os.listdir(f"/proc/{worker}/fd"))
        process.terminate()
        process.wait()
    Path("stalled").unlink()
    return int(peak), files


def test_memory_is_flat_over_many_scans():
    scan = write_scan("scan.ang")
    Path("in").mkdir()
    for number in range(1, SCANS + 1):
        os.link(scan, f"in/{number:04}.ang")
    early_peak, early_files = usage_at("0020")
    late_peak, late_files = usage_at(f"{SCANS:04}")
    assert sum(row["status"] == "ok" for row in summary()) == SCANS - 1
    assert late_files == early_files
    assert late_peak < early_peak + 1000
