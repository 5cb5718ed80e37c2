"""The exceptions and warnings that the program's messages become."""

import inspect
import os
import warnings


class CompclustError(RuntimeError):
    """The program is missing, is too old, or failed."""


class InputError(CompclustError, ValueError):
    """The points or the arguments cannot be used. The message names the way out."""


class CompclustWarning(UserWarning):
    """A reason to doubt the results."""


class CompclustNote(UserWarning):
    """Something that was assumed about the input, or done to it."""


def warn(message: str, category: type[Warning]) -> None:
    """Warns at the line of the user's code that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and (
        os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__)
        or frame.f_globals.get("__name__") == "functools"
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
