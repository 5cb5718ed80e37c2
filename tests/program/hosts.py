"""Jobs on the three hosts of tests/several-hosts, and the faults that may befall them."""

import contextlib
import os
import shlex
import signal
import subprocess
import sys
import unittest
from pathlib import Path

from background import ENDLESS, BackgroundTest, Job, stamp, wait_until
from harness import PROGRAM, ROOT

HOSTS = ("host1", "host2", "host3")
STALL_SECONDS = 4
NETWORK = {"OMPI_MCA_btl": "self,vader,tcp", "OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_orte_execute_quiet": "0"}


def call(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def processes_on(host):
    return [int(number) for number in call("ip", "netns", "pids", host).split()]


def has_ranks(host):
    for process in processes_on(host):
        with contextlib.suppress(OSError):
            if os.readlink(f"/proc/{process}/exe") == PROGRAM:
                return True
    return False


def unplug(host):
    """Its packets vanish, and neither end is told."""
    call("ip", "link", "set", f"port-{host}", "nomaster")


def signal_all_on(host, number):
    """Returns whether it had any processes."""
    processes = processes_on(host)
    for process in processes:
        with contextlib.suppress(ProcessLookupError):
            os.kill(process, number)
    return bool(processes)


def halt(host):
    """As a power cut looks from outside. To kill its processes would tell mpirun, whose child one of them is."""
    unplug(host)
    signal_all_on(host, signal.SIGSTOP)


def switch_off(host):
    wait_until(lambda: not signal_all_on(host, signal.SIGKILL), f"the end of {host}")


def restore_hosts():
    for host in HOSTS:
        switch_off(host)
        unplug(host)
        call("ip", "link", "set", f"port-{host}", "master", "switch")
        call("ip", "-n", host, "neighbour", "flush", "all")


class HostsTest(BackgroundTest):
    MODEL = "paper"

    def setUp(self):
        super().setUp()
        self.fit += ("--model", self.MODEL, "--chains", 1, "--block-cells", 4)
        self.addCleanup(restore_hosts)

    def start_on(self, hosts, *words, stall_seconds=300, wrapper=()):
        """One rank for each of `hosts`, launched from the first."""
        mpirun = ("mpirun", "--host", ",".join(hosts), "--bind-to", "none", *wrapper, PROGRAM, *map(str, words))
        env = {**NETWORK, "COMPCLUST_STALL_SECONDS": str(stall_seconds)}
        job = Job(self.folder, ["on-host", hosts[0], "exec " + shlex.join(mpirun)], env)
        self.addCleanup(job.kill)
        return job

    def finish_on(self, hosts, *words, status=0, **options):
        ended, printed = self.start_on(hosts, *words, **options).finish()
        self.assertEqual(ended, status, printed)
        return printed

    def start_endless_on(self, hosts, **options):
        before = stamp(self.run_file)
        job = self.start_on(hosts, *self.fit, *ENDLESS, "--resume", "--checkpoint-every", 0.2, **options)
        job.wait_for(lambda: stamp(self.run_file) != before, "a checkpoint")
        return job

    def assert_resumes_on(self, hosts):
        words = (*self.fit, "--draws", self.summary("run.h5")["draws"] + 20)
        self.assertIn("resuming after", self.finish_on(hosts, *words, "--resume"))
        self.run_program(*words, "-o", "unbroken.h5", "--overwrite")
        self.assert_same_results("run.h5", "unbroken.h5")
        self.assertEqual(self.hidden_files(), [])

    def assert_stalls(self, job, cause, status=-signal.SIGKILL, live_hosts=HOSTS):
        """By default mpirun has lost a host too, and is killed."""
        ended, printed = job.finish()
        self.assertEqual(ended, status, printed)
        self.assertRegex(printed, f"(?s)warning: {cause}.*error: the job has stalled: {cause}")
        self.assertEqual(printed.count("compclust: error"), 1, printed)
        for host in live_hosts:
            wait_until(lambda: not has_ranks(host), f"the ranks on {host} to end", pause=0.1)

    def check_a_cut_link(self):
        job = self.start_endless_on(HOSTS, stall_seconds=STALL_SECONDS)
        unplug("host3")
        self.assert_stalls(job, "rank 0 on host1 has heard nothing from rank 2 on host3")
        restore_hosts()
        self.assert_resumes_on(["host1", "host3"])

    def check_equal_bytes(self):
        # The pattern has several pieces, so each host has a part of the file. The last host cannot see it.
        self.run_program("simulate", "-o", "large.h5", "--lambda", 45000, "--window", "0,0,2500,2500")
        (self.folder / "disk").mkdir()
        fit = ("fit", "large.h5", "--density", "uniform", "--model", self.MODEL, "--chains", 1, "--warmup", 5, "--draws", 5)
        self.run_program(*fit, "-o", "alone.h5")
        own_disk = 'test "$(hostname)" != host3 || mount -t tmpfs own disk && exec "$0" "$@"'
        printed = self.finish_on(["host1", "host2", "host2", "host3"], *fit, "-o", "disk/run.h5", wrapper=("sh", "-c", own_disk))
        self.assertIn("on 4 ranks", printed)
        self.assert_same_arrays("disk/run.h5", "alone.h5")


def main():
    """Starts the calling test afresh among the hosts."""
    if "SEVERAL_HOSTS" in os.environ:
        unittest.main()
    script = str(ROOT / "tests" / "several-hosts")
    trial = subprocess.run([script, "true"], capture_output=True, text=True)
    if "Operation not permitted" in trial.stderr:
        print(f"Skipped, since this system allows no network namespaces: {trial.stderr}")
        sys.exit(77)
    os.execv(script, [script, sys.executable, "-B", str(Path(sys.argv[0]).resolve()), *sys.argv[1:]])
