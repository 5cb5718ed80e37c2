"""Jobs on three hosts meet each fault, under both models."""

import os
import signal

import hosts
from background import wait_until
from hosts import HOSTS, STALL_SECONDS, call, halt, has_ranks, restore_hosts, switch_off, unplug


class Paper(hosts.HostsTest):
    test_hosts_write_the_bytes_of_one_rank = hosts.HostsTest.check_equal_bytes
    test_a_cut_link_ends_the_job = hosts.HostsTest.check_a_cut_link

    def test_another_host_is_locked_out_and_resumes_after_a_stop(self):
        job = self.start_endless_on(["host1", "host2"])
        printed = self.finish_on(["host3"], *self.fit, "--resume", status=2)
        self.assertRegex(printed, r"another job is writing this run \(process \d+ on host1\)")
        os.kill(job.process.pid, signal.SIGUSR1)
        status, printed = job.finish()
        self.assertEqual((status, printed.count("stopped on a signal")), (75, 1), printed)
        self.assert_resumes_on(["host3", "host2", "host1"])

    def test_a_host_dies(self):
        job = self.start_endless_on(HOSTS, stall_seconds=STALL_SECONDS)
        halt("host2")
        self.assert_stalls(job, "rank 0 on host1 has heard nothing from rank 1 on host2", live_hosts=["host1", "host3"])
        switch_off("host2")
        self.assert_resumes_on(["host3", "host1"])

    def test_the_host_with_the_launcher_and_the_lock_dies(self):
        self.start_endless_on(HOSTS, stall_seconds=STALL_SECONDS)
        unplug("host1")
        switch_off("host1")
        self.assertIn(".run.h5.lock", self.hidden_files())
        wait_until(lambda: not any(map(has_ranks, HOSTS)), "the other ranks to end", pause=0.1)
        self.assert_resumes_on(["host2", "host3"])

    def test_two_hosts_lose_each_other_but_not_the_first(self):
        job = self.start_endless_on(HOSTS, stall_seconds=STALL_SECONDS)
        for host in HOSTS[1:]:
            call("bridge", "link", "set", "dev", f"port-{host}", "isolated", "on")
        self.assert_stalls(job, "all ranks have waited for each other", status=1)
        restore_hosts()
        self.assert_resumes_on(HOSTS)

    def test_a_link_that_comes_back_costs_nothing(self):
        job = self.start_endless_on(HOSTS, stall_seconds=30)
        unplug("host3")
        job.wait_for(lambda: "has heard nothing" in job.log.read_text(), "a warning")
        call("ip", "link", "set", "port-host3", "master", "switch")
        job.wait_for(lambda: "the stall is over" in job.log.read_text(), "the link")
        os.kill(job.process.pid, signal.SIGUSR1)
        self.assertEqual(job.finish()[0], 75)
        self.assert_resumes_on(["host2"])


class Flexible(Paper):
    MODEL = "flexible"


if __name__ == "__main__":
    hosts.main()
