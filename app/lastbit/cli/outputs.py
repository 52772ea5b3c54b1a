"""Where results go. Paths are checked before the work starts, and files are replaced whole or not at all."""

from __future__ import annotations

import importlib.util
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from lastbit.cli import console, plots
from lastbit.cli.report import Report
from lastbit.core.errors import InputError
from lastbit.formats.atomic_file import replacing, shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = {".json": "json", ".csv": "csv", ".txt": "table", "": "table"}
_PICTURES = (".png", ".svg", ".pdf", ".jpg", ".jpeg", ".eps")


class _TrialOverError(Exception):
    """Leaves `replacing` without replacing anything."""


class Outputs:
    def __init__(self, options: Namespace, *inputs: str | None, mesh: bool = False, font: bool = False) -> None:
        """With `mesh` or `font`, `--output` takes that and the report goes to standard output."""
        self._plot: str | None = getattr(options, "plot", None)
        self._path: str | None = None if mesh or font or options.output == "-" else options.output
        self._format = options.format or _FORMATS.get(_suffix(self._path or ""))
        if self._format is None:
            raise InputError(f"{shown(options.output)}: end the name in .json, .csv or .txt, or say --format")
        if mesh and _suffix(options.output) not in (".msh", ".vtu"):
            raise InputError(f"{shown(options.output)}: the name must end in .msh or .vtu")
        if self._plot is not None:
            if _suffix(self._plot) not in _PICTURES:
                raise InputError(f"{shown(self._plot)}: a plot's name must end in one of {', '.join(_PICTURES)}")
            if importlib.util.find_spec("matplotlib") is None:
                raise InputError("--plot needs matplotlib: pip install matplotlib")
        if inputs.count("-") > 1:
            raise InputError("only one file can come from standard input")
        taken = ["/dev/stdin" if path == "-" else path for path in inputs if path]
        for path in (options.output if mesh or font else self._path, self._plot):
            if path is not None:
                _check_writable(path, taken)
                taken.append(path)

    def deliver(
        self, report: Report, draw: Callable[[Figure], None] | None = None, save: Callable[[], None] | None = None
    ) -> None:
        """All is rendered before anything is replaced, so that a failed plot costs no existing file."""
        with console.progress("writing"):
            text = report.text(self._format or "table")
            files = {self._plot: plots.rendered(draw, _suffix(self._plot)[1:])} if self._plot and draw else {}
            if self._path:
                files[self._path] = text.encode()
            with console.stopping_tidily(), ExitStack() as stack:
                for path, data in files.items():
                    stack.enter_context(replacing(path)).write_bytes(data)
                if save:
                    save()
        try:
            if not self._path:
                self._print(text)
        finally:
            for remark in report.remarks:
                console.say(remark)

    def _print(self, text: str) -> None:
        # JSON and CSV are for programs, so they are UTF-8 whatever the terminal shows.
        encoding = sys.stdout.encoding if self._format == "table" else "utf-8"
        try:
            sys.stdout.flush()
            data = memoryview(text.encode(encoding, "backslashreplace"))
            while data:
                data = data[sys.stdout.buffer.write(data) :]
            sys.stdout.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            # Closed, or Python would try again as it exits.
            with suppress(OSError):
                sys.stdout.close()
            raise InputError(f"standard output cannot be written: {error.strerror}") from None


def _suffix(path: str) -> str:
    return Path(path).suffix.lower()


def _check_writable(path: str, taken: list[str]) -> None:
    if not path:
        raise InputError("an output's name is empty")
    with console.stopping_tidily(), suppress(_TrialOverError), replacing(path):
        raise _TrialOverError
    for other in taken:
        if os.path.isfile(path) and os.path.isfile(other):
            same = os.path.samefile(path, other)
        else:
            same = not os.path.exists(path) and os.path.realpath(path) == os.path.realpath(other)
        if same:
            raise InputError(f"{shown(path)}: is also an input or another output; choose another name")
