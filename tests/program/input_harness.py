"""What the tests of input share."""

import random
import re

from harness import ProgramTest

SHORT_RUN = ["--chains", 1, "--warmup", 2, "--draws", 4, "--quiet", "--overwrite"]


def table(rows, header="x,y,type", separator=","):
    return header + "\n" + "".join(separator.join(map(str, row)) + "\n" for row in rows)


def scattered(count, low, high, seed=1):
    """Points on whole coordinates, of the types a and b in turn."""
    draw = random.Random(seed).randrange
    return [(draw(low, high), draw(low, high), "ab"[at % 2]) for at in range(count)]


class InputTest(ProgramTest):
    def write(self, name, content):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def fit(self, *words, **options):
        """Makes run.h5, and gives the notes."""
        density = [] if "--density" in words else ["--density", "uniform"]
        return self.run_program("fit", *words, *density, "-o", "run.h5", *SHORT_RUN, **options).stderr

    def points(self):
        return [(float(row["x"]), float(row["y"]), row["type"]) for row in self.rows("run.h5", "points")]

    def points_without(self, *columns):
        return [{key: cell for key, cell in row.items() if key not in columns} for row in self.rows("run.h5", "points")]

    def points_of(self, *words, **options):
        self.fit(*words, **options)
        return self.points()

    def account(self, *words, **options):
        return self.run_program("fit", *words, "--dry-run", **options).stdout

    def warnings(self, *words):
        """Those about the input."""
        return re.findall("^warning: (.*)", self.account(*words), re.MULTILINE)

    def assert_near(self, points, expected):
        self.assertEqual(*([(round(x, 7), round(y, 7), kind) for x, y, kind in each] for each in (points, expected)))

    def area(self, *words):
        return float(re.search(r"; area (\S+)", self.account(*words)).group(1))

    def assert_refused(self, words, *phrases, ranks=1):
        message = self.run_program("fit", "-o", "refused.h5", *words, status=2, ranks=ranks).stderr
        self.assertEqual(message.count("error:"), 1, message)
        for phrase in phrases:
            self.assertIn(phrase, message)
        self.assertFalse((self.folder / "refused.h5").exists())
        return message
