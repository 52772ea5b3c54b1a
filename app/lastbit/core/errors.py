"""The ways in which lastbit refuses."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

Location = tuple[str | int, ...]


class LastbitError(ValueError):
    """A refusal. `loc` names the argument at fault and the index within it."""

    kind = "refused"

    def __init__(self, message: str, *loc: str | int) -> None:
        super().__init__(message)
        self.message = message
        self.loc: Location = loc

    def __str__(self) -> str:
        path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in self.loc).removeprefix(".")
        return f"{path}: {self.message}" if path else self.message

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message, *self.loc)

    def within(self, *outer: str | int) -> LastbitError:
        """The same refusal, seen from an enclosing argument."""
        return type(self)(self.message, *outer, *self.loc)

    def moved(self, dropped: int, *start: str | int) -> LastbitError:
        """The same refusal, with the first `dropped` parts of its place replaced."""
        return type(self)(self.message, *start, *self.loc[dropped:])


class InputError(LastbitError):
    """The input is malformed, or the question has no answer."""

    kind = "invalid_input"


class LimitError(LastbitError):
    """The input is past one of the limits in the settings."""

    kind = "past_limit"


class ResultOverflowError(LastbitError, OverflowError):
    """The result is too large for a double."""

    kind = "overflow"


@contextmanager
def renamed(dropped: int, *start: str | int) -> Iterator[None]:
    """Refusals from this block get `start` in place of the first `dropped` parts of their place."""
    try:
        yield
    except LastbitError as error:
        raise error.moved(dropped, *start) from None


def shortened(text: object, length: int = 40) -> str:
    """A user's text, cut and escaped so that a message stays one short line."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text)[: length + 1])
    return shown if len(shown) <= length else shown[:length] + "..."
