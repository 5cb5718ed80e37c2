"""Each fault ends in one clear message, with no hang and the last good file intact."""

import os
import resource
import signal
import subprocess
import unittest

import h5py
from background import BackgroundTest
from harness import command, environment

OWN_MOUNTS = ["unshare", "--map-root-user", "--mount"]


class Faults(BackgroundTest):
    def assert_one_error(self, printed, words):
        self.assertEqual(printed.count("error:"), 1, printed)
        self.assertIn(words, printed)
        self.assertNotIn("HDF5-DIAG", printed)
        self.assertNotIn("infinite loop", printed)

    def assert_refused(self, words):
        faulty = self.run_file.read_bytes()
        self.assert_one_error(self.run_program("summary", "run.h5", status=2).stderr, words)
        self.assert_one_error(self.run_program(*self.fit, "--resume", ranks=2, status=2).stderr, words)
        self.assertEqual(self.run_file.read_bytes(), faulty)

    def test_a_full_disk(self):
        self.run_program(*self.fit, "--draws", 20)
        saved = self.run_file.read_bytes()
        (self.folder / "disk").mkdir()
        mount = f"mount -t tmpfs -o size={len(saved) * 3 // 2} small disk"
        if subprocess.run([*OWN_MOUNTS, "sh", "-c", mount], cwd=self.folder, capture_output=True).returncode:
            self.skipTest("this system lets no user mount a small disk of their own")
        script = f'{mount} && cp run.h5 disk && "$@"; status=$?; ls -A disk; cp disk/run.h5 .; exit $status'
        fit = command(*self.fit, "--draws", 40, "--resume", "-o", "disk/run.h5", ranks=2)
        done = subprocess.run(
            [*OWN_MOUNTS, "sh", "-c", script, "sh", *fit],
            cwd=self.folder,
            env=environment(OMPI_MCA_orte_tmpdir_base=str(self.folder)),
            capture_output=True,
            text=True,
            timeout=120,
        )
        self.assertEqual((done.returncode, done.stdout), (1, "run.h5\n"), done.stderr)
        self.assert_one_error(done.stderr, "disk/run.h5: No space left on device")
        self.assertEqual(self.run_file.read_bytes(), saved)

    def test_a_failed_write(self):
        job = self.start_endless(ranks=2)
        resource.prlimit(job.rank(0), resource.RLIMIT_FSIZE, (20_000, 20_000))
        status, printed = job.finish()
        self.assertEqual(status, 1, printed)
        self.assert_one_error(printed, "cannot write run.h5: File too large")
        self.assertEqual(self.hidden_files(), [])
        self.assert_resumes_exactly()

    def test_a_truncated_file(self):
        self.run_program(*self.fit, "--draws", 20)
        os.truncate(self.run_file, self.run_file.stat().st_size // 2)
        self.assert_refused("run.h5: the file is truncated")

    def test_a_damaged_file(self):
        self.run_program(*self.fit, "--draws", 20)
        whole = self.run_file.read_bytes()
        with h5py.File(self.run_file) as run:
            in_data = run["links/count"].id.get_chunk_info(0).byte_offset + 100
        in_header = whole.index(b"sigma_max")
        for at, place in ((in_data, "links/count"), (in_header, "model/")):
            self.run_file.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])
            self.assert_refused(f"run.h5: the file is damaged at {place}")

    def test_a_newer_format(self):
        self.run_program(*self.fit, "--draws", 20)
        with h5py.File(self.run_file, "r+") as run:
            run.attrs.modify("format_version", 99)
        self.assert_refused("format version 99")

    def test_an_exception_on_one_rank(self):
        # Otherwise malloc holds address space in reserve.
        job = self.start_endless(ranks=2, env={"MALLOC_ARENA_MAX": "1", "MALLOC_MMAP_THRESHOLD_": "4096", "MALLOC_TOP_PAD_": "0"})
        resource.prlimit(job.rank(1), resource.RLIMIT_AS, (1, 1))
        status, printed = job.finish()
        self.assertEqual(status, 1, printed)
        self.assert_one_error(printed, "out of memory")
        self.assert_resumes_exactly()

    def test_the_death_of_one_rank(self):
        job = self.start_endless(ranks=2, env={"OMPI_MCA_orte_execute_quiet": "0"})
        os.kill(job.rank(1), signal.SIGKILL)
        status, printed = job.finish()
        self.assertEqual(status, 128 + signal.SIGKILL, printed)
        self.assertEqual(printed.count("rank 1"), 1, printed)
        self.assert_resumes_exactly()


if __name__ == "__main__":
    unittest.main()
