"""Runs the compclust program, named by $COMPCLUST, the way a user would."""

import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = str(Path(os.environ.get("COMPCLUST", ROOT / "build" / "compclust")).resolve())
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",  # Its name in Open MPI 5.
    "OMPI_MCA_orte_execute_quiet": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}


def command(*words, ranks=1):
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, PROGRAM, *map(str, words)]


def environment(**extra):
    return {**os.environ, **MPI_ENVIRONMENT, **extra}


class ProgramTest(unittest.TestCase):
    """Each test works in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *words, ranks=1, status=0, timeout=600, env=None, **options):
        done = subprocess.run(
            command(*words, ranks=ranks),
            cwd=self.folder,
            env=environment(**(env or {})),
            capture_output=True,
            text=True,
            timeout=timeout,
            **options,
        )
        self.assertEqual(done.returncode, status, f"{words}\n{done.stderr}")
        return done

    def export(self, run, table, *words):
        return self.run_program("export", run, table, *words).stdout

    def rows(self, run, table, *words):
        return list(csv.DictReader(io.StringIO(self.export(run, table, *words))))

    def summary(self, *runs):
        return json.loads(self.run_program("summary", *runs, "--json").stdout)
