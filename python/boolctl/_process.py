"""Finds the boolctl executable and runs it."""

import functools
import importlib.metadata
import os
import subprocess
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from ._errors import Error, ModelWarning

EXECUTABLE = "boolctl.exe" if sys.platform == "win32" else "boolctl"


@functools.cache
def bundled() -> Path:
    """The executable from this package's wheel, whether or not its environment is active."""
    try:
        recorded = [
            Path(file.locate()) for file in importlib.metadata.files("boolctl") or () if file.name == EXECUTABLE
        ]
    except importlib.metadata.PackageNotFoundError:
        recorded = []
    # `pip install --target` puts scripts beside the package, and records a path that does not exist.
    for path in (Path(__file__).parent.parent / "bin" / EXECUTABLE, *recorded):
        if path.is_file():
            return path.resolve()
    raise Error("the boolctl executable is missing: reinstall the package, or set BOOLCTL_BINARY to its path")


def run(arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
    command = [os.environ.get("BOOLCTL_BINARY") or str(bundled()), *arguments]
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise Error(f"cannot run {command[0]}: {error.strerror}") from error
    with process:
        try:
            stdout, stderr = process.communicate()
        except BaseException:
            # subprocess.run does not wait after an interrupt, which leaves a zombie in a notebook's kernel.
            process.kill()
            process.wait()
            raise
    return subprocess.CompletedProcess(command, process.returncode, stdout.decode(), stderr.decode(errors="replace"))


def without_warnings(stderr: str, *, emit: bool) -> str:
    """Return what the command said besides its warnings, which become Python's if emit is set."""
    rest = []
    for line in stderr.splitlines():
        text = line.removeprefix("boolctl: ")
        if text.endswith("--help' for usage."):
            continue
        if not text.startswith("warning: "):
            rest.append(text)
        elif emit:
            warn(text.removeprefix("warning: "))
    return "\n".join(rest).strip()


def warn(message: str) -> None:
    """Attribute a warning to the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)
