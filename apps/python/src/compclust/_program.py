"""Finds the program, and learns its options from its own help."""

import difflib
import functools
import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass

from ._errors import CompclustError, InputError

HOW_TO_INSTALL = (
    'Install the current release with "apt install ./compclust_*.deb", or build it with "jobs/quickstart" in the '
    "project's repository (see docs/library.md there). Then put it on the PATH, or name it in the environment "
    "variable COMPCLUST."
)
OPTION_LINE = re.compile(r"^  (?:-\w,)?--([a-z][a-z0-9-]*)(?: (?!Needs:|Excludes:)(\S+))?", re.MULTILINE)


@dataclass(frozen=True)
class Program:
    """One build of the program. Its time keeps the cached help from outliving an upgrade."""

    path: str
    modified: int

    def options(self, command: str) -> dict[str, str]:
        """Each option by its name in Python, with the placeholder of its value, or "" for a flag."""
        found = OPTION_LINE.findall(_help(self, command) + _help(self, None))
        return {name.replace("-", "_"): value for name, value in found if name not in ("help", "version")}

    def command_line(self, words: list[str], ranks: int) -> list[str]:
        if ranks < 1 or ranks != int(ranks):
            raise InputError(f"`ranks` is {ranks!r}; give a whole number from 1")
        if ranks == 1:
            return [self.path, *words]
        launcher = shlex.split(os.environ.get("COMPCLUST_LAUNCHER", "")) or ["mpirun"]
        if not shutil.which(launcher[0]):
            raise CompclustError(
                f'`ranks={ranks}` needs {launcher[0]}, which was not found. Install it with "apt install openmpi-bin", '
                "or name another launcher in the environment variable COMPCLUST_LAUNCHER."
            )
        return [*launcher, "-n", str(int(ranks)), self.path, *words]


@functools.cache
def _help(program: Program, command: str | None) -> str:
    words = [program.path, *([command] if command else []), "--help"]
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        raise CompclustError(f"{program.path} does not run: {error.strerror}. {HOW_TO_INSTALL}") from None
    if done.returncode != 0:
        raise CompclustError(f"{program.path} does not run: {done.stderr.strip()}\n{HOW_TO_INSTALL}")
    return done.stdout


def find_program() -> Program:
    name = os.environ.get("COMPCLUST") or "compclust"
    path = shutil.which(name)
    if path is None:
        raise CompclustError(f"The program {name} was not found. {HOW_TO_INSTALL}")
    program = Program(os.path.abspath(path), os.stat(path).st_mtime_ns)
    # Builds with and without the tables that lead back to the rows share a version number.
    if not re.search(r"^  matches ", _help(program, "export"), re.MULTILINE):
        raise CompclustError(f'{path} is too old for this package: it has no "export matches". {HOW_TO_INSTALL}')
    return program


def python_name(option: str) -> str:
    return "lambda_" if option == "lambda" else option


def refuse_unknown(function: str, name: str, known: list[str]) -> TypeError:
    names = [python_name(option) for option in known]
    close = difflib.get_close_matches(name.lower().replace("-", "_"), names, n=1, cutoff=0.7)
    close = [each for each in names if each == f"{name}_column"] or close or difflib.get_close_matches(name, names, n=1)
    advice = f"Did you mean {close[0]!r}?" if close else f"Its arguments are {', '.join(sorted(names))}."
    return TypeError(f"{function}() got an unexpected keyword argument {name!r}. {advice}")
