"""Rewords the program's messages to speak of arguments and rows, not of options and temporary files."""

import re
import tempfile
from dataclasses import dataclass

from ._program import python_name
from ._table import Rows

SCRATCH_PREFIX = "compclust-input-"
SCRATCH = rf"(?:{re.escape(tempfile.gettempdir())}|/[^\s\"]*?)/{SCRATCH_PREFIX}\w+/"
NUMBERS = r"-?\d[\d.,]*(?:e[-+]?\d+)?(?<![.,])"
# An option, and what follows it, which may be its value.
OPTION = re.compile(rf"(?<![\w\"'-])--([a-z][a-z0-9]*(?:-[a-z0-9]+)*)(?: ({NUMBERS}|\w[\w:-]*\w))?")


@dataclass(frozen=True)
class Wording:
    options: dict[str, str]
    rows: Rows | None = None

    def __call__(self, text: str) -> str:
        text = re.sub(r'; see "compclust summary .*"$', "", text)
        text = re.sub(r'"compclust (\w+) --help"', r"help(compclust.\1)", text)
        text = OPTION.sub(self._argument, text)
        if re.search(SCRATCH + r"points\.csv", text):
            text = text.replace("The file has", "There is" if "The file has 1 row" in text else "There are")
            text = re.sub(r"\(line(s?) (\d(?:[\d, ]|and|more)*)\)", self._lines, text)
            text = re.sub(SCRATCH + r"points\.csv:(\d+)", lambda found: f"row {self._row(found[1])}", text)
        return re.sub(rf"(?:the (?:window|density raster) )?{SCRATCH}(\w+)\.\w+(?::\d+)?", r"`\1`", text)

    def _row(self, line: str) -> str:
        return self.rows.describe(int(line)) if self.rows else line

    def _lines(self, found: re.Match[str]) -> str:
        rows = re.sub(r"\d+\b(?! more)", lambda line: self._row(line[0]), found[2])
        return f"(row{found[1]} {rows})"

    def _argument(self, found: re.Match[str]) -> str:
        option, following = found[1].replace("-", "_"), found[2] or ""
        if option not in self.options:
            return found[0]
        name, placeholder = python_name(option), self.options[option]
        if placeholder and re.match(r"-?\d", following):
            return f"`{name}=({following})`" if "," in following else f"`{name}={following}`"
        if following.startswith("EPSG:") or (following and following in placeholder.split("|")):
            return f'`{name}="{following}"`'
        return f"`{name}{'' if placeholder else '=True'}` {following}".rstrip()
