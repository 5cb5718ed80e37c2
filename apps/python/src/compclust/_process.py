"""Runs the program, relays what it says, and never leaves it behind."""

import ctypes
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ._errors import CompclustError, CompclustNote, CompclustWarning, InputError, warn

BAD_INPUT = 2
STOPPED_EARLY = 75
ERROR = "compclust: error: "
FIRST_PROGRESS = re.compile(r"\d+ points of \d+ types; |stopped (on|at|before) ")


@dataclass
class Outcome:
    output: str
    stopped_early: bool


@dataclass
class Messages:
    """Sorts standard error. Progress and notes go on at once; warnings and errors are held, and may span lines."""

    reword: Callable[[str], str]
    last: list[str] = field(default_factory=list)
    launcher: list[str] = field(default_factory=list)

    def read(self, lines: Iterable[bytes]) -> None:
        in_banner = in_message = False
        for line in (each.decode(errors="replace").rstrip("\n") for each in lines):
            if line.startswith(("warning: ", ERROR)):
                self.last.append(line)
                in_message = True
            elif line.startswith("note: "):
                warn(self.reword(line.removeprefix("note: ")), CompclustNote)
            elif line.startswith("-" * 40):
                in_banner = not in_banner
            elif in_banner:
                self.launcher.append(line)
            elif in_message and not FIRST_PROGRESS.match(line):
                self.last[-1] += "\n" + line
            else:
                in_message = False
                print(self.reword(line), file=sys.stderr, flush=True)

    def starting(self, prefix: str) -> list[str]:
        return [self.reword(each.removeprefix(prefix)) for each in self.last if each.startswith(prefix)]


def _ending_with_parent() -> Callable[[], object] | None:
    """A notebook's kernel may be killed outright, and Linux can then end the program for it."""
    if sys.platform != "linux":
        return None
    prctl, set_parent_death_signal = ctypes.CDLL(None).prctl, 1
    return lambda: prctl(set_parent_death_signal, signal.SIGTERM)


def _ended_within(process: "subprocess.Popen[bytes]", seconds: float) -> bool:
    try:
        process.communicate(timeout=seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def _stop(process: "subprocess.Popen[bytes]", saves: bool) -> None:
    """Waits for the checkpoint, if there is to be one. A second interrupt does not wait."""
    try:
        # On SIGTERM mpirun gives its ranks only a second. It may lose a signal while it starts, hence the loop.
        while saves:
            process.send_signal(signal.SIGUSR1)
            if _ended_within(process, 2):
                return
    finally:
        if process.poll() is None:
            process.terminate()
            if not _ended_within(process, 10):
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()


def execute(words: list[str], reword: Callable[[str], str], saves: bool = False) -> Outcome:
    messages = Messages(reword)
    # In a session of its own the program hears of Ctrl-C only from here, and so has time to save.
    with tempfile.TemporaryFile() as output, subprocess.Popen(
        words,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=_ending_with_parent(),
    ) as process:
        try:
            messages.read(process.stderr or ())
            status = process.wait()
        except BaseException:
            _stop(process, saves)
            raise
        output.seek(0)
        text = output.read().decode(errors="replace")
    for warning in messages.starting("warning: "):
        warn(warning, CompclustWarning)
    if status in (0, STOPPED_EARLY):
        return Outcome(text, status == STOPPED_EARLY)
    errors = messages.starting(ERROR)
    if errors:
        raise (InputError if status == BAD_INPUT else CompclustError)(errors[0])
    ending = f"was ended by signal {-status}" if status < 0 else f"ended with status {status}"
    raise CompclustError("\n".join([f"{words[0]} {ending}.", *messages.launcher]))
