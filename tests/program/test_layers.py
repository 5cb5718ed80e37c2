""".ci/check_layers.py, on a small tree of its own."""

import shutil
import subprocess
import sys
import unittest

from harness import ROOT, ProgramTest


class Layers(ProgramTest):
    def check(self, name, text):
        """Returns the script's status and message for a tree with this one source."""
        shutil.copytree(ROOT / ".ci", self.folder / ".ci", dirs_exist_ok=True)
        source = self.folder / "src" / name
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text(f"#pragma once\n{text}\n")
        done = subprocess.run([sys.executable, self.folder / ".ci" / "check_layers.py"], capture_output=True, text=True)
        source.unlink()
        return done.returncode, done.stderr

    def test_includes_that_run_downwards_pass(self):
        self.assertEqual(self.check("moves/tuned/a.hpp", '#include "moves/block.hpp"\n#include "model/model.hpp"'), (0, ""))
        self.assertEqual(self.check("parallel/a.cpp", "#include <mpi.h>"), (0, ""))

    def test_others_are_named_by_file_and_line(self):
        for name, text, message in [
            ("model/a.hpp", '#include "sampler/run/run.hpp"', "model/a.hpp:2: model lies below sampler/run"),
            ("input/geo/a.cpp", '#include "input/table/table.hpp"', "a.cpp:2: input/geo lies below input/table"),
            ("sampler/run/a.cpp", "#include <boost/mpi/communicator.hpp>", "a.cpp:2: only src/parallel may include MPI"),
            ("model/new/a.cpp", "", "give the folder model/new a place"),
        ]:
            status, printed = self.check(name, text)
            self.assertEqual(status, 1, name)
            self.assertIn(message, printed)


if __name__ == "__main__":
    unittest.main()
