"""The Python package's arguments, errors, warnings and interrupts."""

import os
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

from harness import environment
from python_harness import CERTAIN, SOURCE, PackageTest, planted_pairs

import compclust


class Arguments(PackageTest):
    def test_a_misspelt_argument_suggests_the_right_one(self):
        for wrong, right in [("type_colum", "type_column"), ("rank", "ranks"), ("lamda", "lambda_"), ("group", "group_column")]:
            with self.assertRaisesRegex(TypeError, f"'{wrong}'. Did you mean '{right}'"):
                compclust.fit(planted_pairs(), **{wrong: 1})
        with self.assertRaisesRegex(TypeError, "`drop_missing` takes True or False"):
            compclust.fit(planted_pairs(), drop_missing="no")

    def test_options_are_learnt_from_the_program(self):
        program = self.folder / "newer"
        usage = "  matches  a\n  -o,--output FILE  b\n  --new-size N  c\n  --new-flag Needs: --output d\n  --quiet  e"
        program.write_text(f'#!/bin/sh\necho "{usage}"\necho "$@" >"$0.words"\n')
        program.chmod(0o755)
        with mock.patch.dict(os.environ, COMPCLUST=str(program)):
            compclust.simulate(new_size=0.1 + 0.2, new_flag=True, quiet=False, output="a.csv")
        words = (self.folder / "newer.words").read_text()
        self.assertEqual(words, "simulate --new-size=0.30000000000000004 --new-flag --output=a.csv\n")

    def test_a_missing_or_old_program_says_how_to_install(self):
        old = self.folder / "old"
        old.write_text("#!/bin/sh\necho '  links  a,b'\n")
        old.chmod(0o755)
        for program, problem in [(self.folder / "absent", "not found"), (old, "too old")]:
            with mock.patch.dict(os.environ, COMPCLUST=str(program)):
                with self.assertRaisesRegex(compclust.CompclustError, f"{problem}.*apt install"):
                    compclust.simulate()

    def test_a_dry_run_with_a_type_map(self):
        account = compclust.fit(planted_pairs(), type_map={"red": "crimson"}, dry_run=True)
        self.assertRegex(account, r"crimson +24")


class Messages(PackageTest):
    def refusal(self, points, **options):
        with self.assertRaises(compclust.InputError) as caught:
            compclust.fit(points, **options)
        return str(caught.exception)

    def test_errors_name_rows_and_arguments(self):
        frame = planted_pairs().rename(index="s{}".format).assign(remark="two\nlines")
        broken = frame.assign(x=frame.x.mask(frame.index.isin(["s5", "s9"])))
        self.assertRegex(
            self.refusal(broken, ranks=2), r"^row 's[59]': .*\(rows 's[59]' and 's[59]'\).* give `drop_missing=True`$"
        )
        self.assertRegex(self.refusal(frame, type_column="chanel"), '^`points`: has no column "chanel"')
        self.assertRegex(self.refusal(frame, sigma_max=-1), "^`sigma_max")
        self.assertRegex(self.refusal({"a": [[1, 1], [2, 2]], "b": [[3, 1], [9, 9]]}, window=(0, 0, 5, 5)), "^row 1 of 'b': .*outside")
        self.assertRegex(self.refusal(frame, density=-np.ones((2, 2)), extent=(0, 0, 50, 50)), "^`density`: .* is negative")

    def test_warnings_and_notes_point_at_the_call(self):
        frame = planted_pairs().assign(z=lambda rows: rows.truth / 3)
        compclust.fit(frame.set_axis(frame.truth), **CERTAIN)
        self.assertRegex(self.said(compclust.CompclustWarning), "`resume=True` and a larger `draws`")
        self.assertRegex(self.said(compclust.CompclustNote), "repeats labels")
        self.assertRegex(self.said(compclust.CompclustWarning), '`z_column` "z" reads it')
        self.assertEqual({each.filename for each in self.warned}, {__file__})
        self.assertIn("finished 50 draws", self.shown.getvalue())


def processes_naming(text):
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            found += [path.parent.name] * (text.encode() in path.read_bytes())
        except OSError:
            pass
    return found


class Interrupts(PackageTest):
    def start(self, ranks):
        """Returns once a run that would not end is sampling."""
        self.path = self.folder / "endless.h5"
        script = (
            "import signal, compclust; signal.signal(signal.SIGINT, signal.default_int_handler); "
            f"compclust.fit('points.csv', output={str(self.path)!r}, warmup=10, thin=1000, draws=100_000, ranks={ranks})"
        )
        planted_pairs().to_csv(self.folder / "points.csv")
        env = environment(PYTHONPATH=str(SOURCE), TMPDIR=str(self.folder))
        user = subprocess.Popen([sys.executable, "-Bc", script], cwd=self.folder, env=env, stderr=subprocess.PIPE, text=True)
        self.addCleanup(user.communicate)
        self.addCleanup(user.kill)
        self.assertTrue(any(line.startswith(("warm-up", "sampling")) for line in user.stderr))
        return user

    def test_an_interrupt_keeps_the_checkpoint_and_leaves_no_process(self):
        for ranks in (1, 2):
            user = self.start(ranks)
            self.assertGreater(len(processes_naming(str(self.path))), ranks)
            user.send_signal(signal.SIGINT)
            self.assertRegex(user.stderr.read(), r"KeyboardInterrupt: .*output='.*endless.h5' and resume=True")
            user.wait()
            self.assertEqual(processes_naming(str(self.path)), [])
            self.assertEqual(self.summary(self.path)["status"], "stopped")
            self.path.unlink()

    def test_the_ranks_end_with_a_killed_interpreter(self):
        self.start(2).kill()
        deadline = time.monotonic() + 120
        while processes_naming(str(self.path)) and time.monotonic() < deadline:
            time.sleep(0.1)
        self.assertEqual(processes_naming(str(self.path)), [])


if __name__ == "__main__":
    unittest.main()
