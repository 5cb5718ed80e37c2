"""One job on three hosts. slow_hosts.py has the other faults, and both models."""

import hosts


class Hosts(hosts.HostsTest):
    test_hosts_write_the_bytes_of_one_rank = hosts.HostsTest.check_equal_bytes
    test_a_cut_link_ends_the_job = hosts.HostsTest.check_a_cut_link


if __name__ == "__main__":
    hosts.main()
