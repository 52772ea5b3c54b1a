"""Requests and replies of the routes that read pasted text."""

from __future__ import annotations

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from lastbit.core.spaces import Basis
from lastbit.service.schemas.common import Count, Model, Option, Reply, Text, example

LONGEST_TEXT = 100_000


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class Separator(StrEnum):
    COMMA = "comma"
    SEMICOLON = "semicolon"
    TAB = "tab"
    SPACE = "space"
    NEWLINE = "newline"


class PastedText(Model):
    text: Annotated[str, Field(strict=True, max_length=LONGEST_TEXT)]
    decimal: Option[DecimalMark] = None
    """This field and the next three are the command's flags. A refusal names the one that it needs."""
    separator: Option[Separator] = None
    skip: Option[Count] = None
    """How many lines stand above the numbers."""
    columns: Option[Text] = None
    """The names or numbers of the columns to read, such as `2,3`."""


class ReadPolynomialRequest(PastedText):
    """A list, a table or a formula."""

    model_config = example(text="2x^2 - 3x + 1")


class ReadPolynomial(Reply):
    exact_coefficients: list[str]
    """With every digit that the text has."""
    coefficients: Option[list[float]] = None
    """The nearest doubles. Absent if a number is too large or too small for one."""
    rounded: bool
    """Whether some number is no double."""
    basis: Option[Basis] = None
    """Present if the text names one, as a formula does."""
    ordered: bool
    """Whether the text says which number is which. They then come lowest first, and otherwise in the text's order."""
    warnings: list[str]


class ReadPointsRequest(PastedText):
    """A table or a nested list, with one point in each row."""

    model_config = example(text="0,0\n1,2\n3,0")


class ReadPoints(Reply):
    points: list[list[float]]
    warnings: list[str]
