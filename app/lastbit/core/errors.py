"""The ways in which lastbit refuses."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

Location = tuple[str | int, ...]


class LastbitError(ValueError):
    """A refusal. `message` gives the cause, and `loc` names the argument at fault and the index within it.

    >>> try:
    ...     Curve([[0, 0], [1, 1]], weights=[1, -1])
    ... except LastbitError as error:
    ...     print(error.loc)
    ('weights', 1)
    """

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
        """The same refusal, seen from the enclosing argument whose place is `outer`.

        >>> print(LastbitError("must be positive", "weights", 1).within("curves", 0))
        curves[0].weights[1]: must be positive
        """
        return type(self)(self.message, *outer, *self.loc)

    def moved(self, dropped: int, *start: str | int) -> LastbitError:
        """The same refusal, with the first `dropped` parts of its place replaced by `start`.

        >>> print(LastbitError("must be finite", "control_points", 1).moved(1, "nodes"))
        nodes[1]: must be finite
        """
        return type(self)(self.message, *start, *self.loc[dropped:])


class InputError(LastbitError):
    """The input is malformed, or the question has no answer.

    `message` and `loc` are as for any `LastbitError`.

    >>> try:
    ...     Polynomial([1, float("nan")])
    ... except InputError as error:
    ...     print(error.loc)
    ('coefficients', 1)
    """

    kind = "invalid_input"


class LimitError(LastbitError):
    """The input is past one of the limits in the settings.

    `message` names the setting, and `loc` the argument.

    >>> try:
    ...     Polynomial([1] * 302, "monomial").roots()
    ... except LimitError as error:
    ...     print(error.message)
    degree 301 is past the limit of 200 (LASTBIT_MAX_ROOT_DEGREE)
    """

    kind = "past_limit"


class ResultOverflowError(LastbitError, OverflowError):
    """The result is too large for a double.

    `message` and `loc` are as for any `LastbitError`.

    >>> try:
    ...     Polynomial([0, 0, 1], "monomial")([1, 1e200])
    ... except ResultOverflowError as error:
    ...     print(error.loc)
    ('at', 1)
    """

    kind = "overflow"


@contextmanager
def renamed(dropped: int, *start: str | int) -> Iterator[None]:
    """Refusals from this block get `start` in place of the first `dropped` parts of their place."""
    try:
        yield
    except LastbitError as error:
        raise error.moved(dropped, *start) from None


@contextmanager
def prefixed(name: str) -> Iterator[None]:
    """Refusals from this block start with `name`, such as a file's. Their place becomes part of their message."""
    try:
        yield
    except LastbitError as error:
        raise type(error)(f"{name}: {error}") from None


def shortened(text: object, length: int = 40) -> str:
    """A user's text, cut and escaped so that a message stays one short line."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text)[: length + 1])
    return shown if len(shown) <= length else shown[:length] + "..."
