"""The manual names every option, points at files that exist, and has tutorials that work."""

import os
import re
import subprocess
import unittest
from pathlib import Path

from crowds import failed
from harness import PROGRAM, ROOT, ProgramTest, environment

PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
OPTION = r"(?<![\w-])--[a-z][a-z0-9-]*"
READING = ["input.md", "density.md", "formats.md"]
# Where a reader of each command looks. All may look in command-line.md.
PAGES_OF = {
    "fit": [*READING, "clusters.md"],
    "summary": ["results.md"],
    "export": ["results.md"],
    "report": ["results.md"],
    "simulate": ["simulate.md", "formats.md"],
    "kcross": [*READING, "kcross.md"],
    "mode": [*READING, "paper.md"],
}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


class Reference(ProgramTest):
    def test_every_option_of_every_command_is_on_its_pages(self):
        commands = re.findall(r"^  (\w+)  ", self.run_program("--help").stdout.split("Subcommands:")[1].split("Examples:")[0], re.M)
        self.assertEqual(sorted(commands), sorted(PAGES_OF))
        for command, names in PAGES_OF.items():
            lines = self.run_program(command, "--help").stdout.splitlines()
            options = {option for line in lines if line.startswith("  -") for option in re.findall(OPTION, line.split()[0])}
            self.assertGreater(len(options), 2, command)
            documented = set(re.findall(OPTION, "".join(map(page, ["command-line.md", *names]))))
            with self.subTest(command):
                self.assertEqual(options - documented, set())

    def test_paths_and_links_lead_somewhere(self):
        for path in PAGES:
            text = path.read_text(encoding="utf-8")
            named = re.findall(r"`((?:src|apps|include|tests|jobs|data|docs|\.ci)/[\w./-]*)[` ]", text)
            self.assertEqual([name for name in named if not (ROOT / name).exists()], [], path)
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
                linked = path.parent / target if target else path
                self.assertTrue(linked.exists(), f"{path}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], path)


class Tutorials(ProgramTest):
    def follow(self, name):
        """Saves the page's files and runs its commands, as a reader would. Returns what they print."""
        (self.folder / "data").symlink_to(ROOT / "data")
        for file, text in re.findall(r"Save this as `(.*?)`:\n\n```toml\n(.*?)```", page(name), re.DOTALL):
            (self.folder / file).write_text(text, encoding="utf-8")
        script = "".join(re.findall(r"```sh\n(.*?)```", page(name), re.DOTALL))
        path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(["sh", "-ec", script], cwd=self.folder, env=environment(PATH=path), capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_from_a_table_of_places_to_five_answers(self):
        self.assertRegex(self.follow("tutorial.md"), r"133 +.*131")
        places, forced, simulated = (self.summary(f"{name}.h5") for name in ("places", "forced", "simulated"))
        self.assertEqual([run["clustering_is_evident"] for run in (places, simulated)], [False, True])
        self.assertGreater(forced["clustered_points"]["hpd_low"], places["clustered_points"]["mean"])
        checked = [failed(self.summary(f"{name}.h5")) for name in ("simulated", "shuffled", "shifted", "flexible")]
        self.assertEqual(checked, [[], ["labels"], ["offsets"], []])
        self.assertIn("drives the answer", " ".join(forced["warnings"]))
        sigma = simulated["parameters"]["sigma"]
        self.assertTrue(sigma["hpd_low"] < 4 < sigma["hpd_high"])
        for name in ("places.html", "simulated.html", "clusters.csv", "links.geojson"):
            self.assertGreater((self.folder / name).stat().st_size, 1000, name)

    def test_matching_three_gazetteers(self):
        paper, flexible = map(float, re.findall(r"F1 ([\d.]+)", self.follow("tutorial-matching.md")))
        stated = re.search(r"\| F1 \| ([\d.]+) \| ([\d.]+) \|", page("tutorial-matching.md"))
        # Another build has other draws, which may settle some twenty of the 1,486 pairs another way.
        self.assertAlmostEqual(paper, float(stated[1]), delta=0.01)
        self.assertAlmostEqual(flexible, float(stated[2]), delta=0.01)
        self.assertFalse(self.summary("paper.h5")["checks"]["sets"]["passed"])
        self.assertTrue(self.summary("flexible.h5")["converged"])
        # Davis, by the Census Bureau's and GeoNames' numbers.
        self.assertIn(",0618100,5341704,232", (self.folder / "matches.csv").read_text())


if __name__ == "__main__":
    unittest.main()
