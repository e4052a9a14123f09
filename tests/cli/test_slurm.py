"""The scripts of config/slurm on a real one-node Slurm, which the test starts on loopback."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from program import GRAINFIT, QUICK, ROOT, leftovers, results, statuses, wait_until, write_scan

SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin"

# The node is said to have what the scripts ask for, whatever the machine has.
CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
AuthInfo=socket={folder}/munge.sock
SlurmUser={user}
SlurmdUser={user}
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000 State=UNKNOWN
PartitionName=main Nodes={host} Default=YES State=UP
"""


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def ask(*words):
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, timeout=120).stdout


@pytest.fixture
def cluster(monkeypatch):
    if not all(shutil.which(name, path=SEARCH_PATH)
               for name in ("munged", "slurmctld", "slurmd", "sbatch")):
        pytest.fail("Slurm is not installed: run scripts/install-packages slurm")
    # None of a real cluster's settings may reach the test's jobs.
    for name in [name for name in os.environ if name.startswith(("SLURM_", "SBATCH_"))]:
        monkeypatch.delenv(name)
    with ExitStack() as stack:
        def start(*words):
            daemon = stack.enter_context(subprocess.Popen(words))
            stack.callback(daemon.terminate)

        # Not below pytest's folder, which may be too long for a socket's name.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        (folder / "key").touch(0o600)
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().split(".")[0], ports=free_ports(), folder=folder,
            user=getpass.getuser()))
        monkeypatch.setenv("PATH", SEARCH_PATH)
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        start("munged", "-F", "-f", f"--key-file={folder}/key", f"--socket={folder}/munge.sock",
              f"--pid-file={folder}/munge.pid", f"--seed-file={folder}/munge.seed")
        wait_until((folder / "munge.sock").exists)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_until(lambda: ask("sinfo", "-h", "-o", "%T").strip() == "idle")
        yield


def submit():
    """Runs the batch in three shards, and gives their logs and the summary job's record."""
    array, summary_job = subprocess.run(
        [ROOT / "config/slurm/submit", "3", "the results", "my scans", *QUICK], check=True,
        env=dict(os.environ, GRAINFIT=GRAINFIT), stdout=subprocess.PIPE, text=True).stdout.split()
    wait_until(lambda: not ask("squeue", "-h"), 300)
    return ([Path(f"grainfit-{array}_{task}.log").read_text() for task in (1, 2, 3)],
            ask("scontrol", "show", "job", summary_job))


def test_a_job_array_and_its_summary(cluster):
    scans = [write_scan(f"my scans/{number}.ang", number) for number in range(10)]
    Path("my scans/broken.ang").touch()
    expected = {str(scan): "ok" for scan in scans} | {"my scans/broken.ang": "failed"}

    logs, summary_job = submit()
    assert all(f"shard {task}/3, " in log for task, log in enumerate(logs, 1))
    assert "".join(logs).count("ok      ") == 10
    assert "JobState=COMPLETED" in summary_job
    assert statuses("the results") == expected and len(results("the results")) == 10
    assert leftovers("the results") == []

    write_scan("my scans/broken.ang")
    logs, _ = submit()
    assert "".join(logs).count("ok      ") == 1
    assert statuses("the results") == dict.fromkeys(expected, "ok")
