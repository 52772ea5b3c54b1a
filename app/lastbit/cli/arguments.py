"""The commands and their flags. A command's code is imported only when it runs, so that `--help` is quick."""

from __future__ import annotations

import argparse
import importlib
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import lastbit
from lastbit.cli import console, serve
from lastbit.core.errors import LastbitError
from lastbit.core.fields import Location
from lastbit.core.spaces import Basis
from lastbit.evaluation.method_table import Method
from lastbit.formats.tables.cells import SEPARATORS
from lastbit.mesh.transfer import ShapeFunctions, Uncovered

_FILE = "a request's JSON, .npy, or numbers as text; - is standard input"
_MEANING = ("domain", "window", "alpha", "beta")
_FIELD_FLAGS = (*_MEANING, *(f"to_{name}" for name in _MEANING), "to", "level", "outside", "imaginary_coefficients")


class UsageError(Exception):
    """The command line itself is wrong."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, allow_abbrev=False)
        # argparse would take -1e-3 or -x^2+1 for a flag.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan|\(|[a-zA-Z]([-+*/^²³]|$))")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see `{self.prog} --help`)")


@contextmanager
def _naming_flags(options: argparse.Namespace) -> Iterator[None]:
    """A route's refusal of a field names the flag that gave it."""
    try:
        yield
    except LastbitError as error:
        name = str(error.loc[0]) if error.loc else ""
        if name in _FIELD_FLAGS and getattr(options, name, None) is not None:
            raise error.moved(1, f"--{name.replace('_', '-')}") from None
        raise


def completed(words: Sequence[str]) -> list[str]:
    """`lastbit remove --help` shows the help of `remove-overlaps`. To run a command still takes its whole name."""
    if list(words) in (["remove", "--help"], ["remove", "-h"]):
        return ["remove-overlaps", "--help"]
    return list(words)


def make_parser() -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = _Parser(prog="lastbit", description=lastbit.__doc__)
    parser.add_argument("--version", action="version", version=f"lastbit {lastbit.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        def run(options: argparse.Namespace) -> None:
            with console.stopping_at_once(), _naming_flags(options):
                importlib.import_module(f"lastbit.cli.{name.replace('-', '_')}").run(options)

        added = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        added.set_defaults(run=run)
        return added

    _evaluate(command("evaluate", "evaluate a polynomial, spline, curve, surface or triangle"))
    _roots(command("roots", "find every real or complex root of a polynomial, or solve a spline"))
    _integral(command("integral", "integrate a polynomial or spline over an interval"))
    _convert(command("convert", "write a polynomial in another basis"))
    _intersect(command("intersect", "find where Bézier or spline curves, or those of an SVG or DXF file, meet"))
    _combine(command("combine", "unite, intersect or subtract the shapes of SVG files"))
    _remove_overlaps(command("remove-overlaps", "merge the overlapping contours of a font's glyphs"))
    _measure(command("measure", "give the length, box and area of curves, or of those of an SVG or DXF file"))
    _compare(command("compare", "show each method's error and time on a polynomial"))
    _transfer(command("transfer", "move a mesh's fields onto another mesh"))
    serve.add_commands(commands)
    return parser


def _evaluate(parser: argparse.ArgumentParser) -> None:
    _polynomial(parser)
    _places(parser, "polynomial", "bivariate", "curve", "surface", "triangle")
    _complex(parser, "take pairs of parameters as RE,IM; --at 1+2j needs no flag")
    parser.add_argument("--net", nargs=2, type=_count, metavar=("ROWS", "COLUMNS"), help="of a surface in a table")
    parser.add_argument("--patch", type=_count, metavar="N", help="one patch of a .bpt file, from 0 (default: all)")
    _entity(parser)
    _outside(parser)
    parser.add_argument("--method", help=f"{', '.join(Method)} (default: auto, which is correctly rounded)")
    parser.add_argument("--k", type=int, help="run a named method as if in K times the precision")
    parser.add_argument("--derivative", type=int, nargs="+", metavar="ORDER", help="one order per variable")
    _layout(parser)
    _layout(parser, "at-")
    _output(parser)


def _roots(parser: argparse.ArgumentParser) -> None:
    _polynomial(parser)
    parser.add_argument(
        "--interval",
        nargs=2,
        metavar=("FROM", "TO"),
        help="default: the whole line for monomial and the orthogonal bases, else the domain or 0 1",
    )
    parser.add_argument("--level", metavar="Y", help="solve p(x) = Y (default: 0)")
    _complex(parser, "find the complex roots too")
    _layout(parser)
    _output(parser)


def _integral(parser: argparse.ArgumentParser) -> None:
    _polynomial(parser)
    parser.add_argument("--interval", nargs=2, metavar=("FROM", "TO"), help="the limits (default: a spline's range)")
    _outside(parser)
    _layout(parser)
    _output(parser, plot=False)


def _convert(parser: argparse.ArgumentParser) -> None:
    _polynomial(parser)
    parser.add_argument("--to", metavar="BASIS", help="the basis to write it in")
    for name in ("alpha", "beta"):
        parser.add_argument(f"--to-{name}", metavar="NUMBER", help="of that basis")
    domain = parser.add_mutually_exclusive_group()
    domain.add_argument("--to-domain", nargs=2, metavar=("A", "B"), help="default: the same domain")
    domain.add_argument("--drop-domain", action="store_true", help="so that --to monomial gives plain powers of x")
    parser.add_argument("--to-window", nargs=2, metavar=("C", "D"), help="default: that basis's own")
    _layout(parser)
    _output(parser, plot=False)


def _intersect(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a curve's control points, a request's JSON, SVG or DXF")
    parser.add_argument("second", metavar="SECOND", nargs="?", help="another curve (default: the first with itself)")
    parser.add_argument("--tolerance", metavar="DISTANCE", help="also list the stretches that come this close")
    _entity(parser)
    _layout(parser)
    _output(parser)


def _combine(parser: argparse.ArgumentParser) -> None:
    purpose = "SVG; the operands are one file's shapes, or several files, each as a whole; - is standard input"
    parser.add_argument("files", metavar="FILE", nargs="+", help=purpose)
    purpose = "union (default), intersection, difference (the first less the others) or xor"
    parser.add_argument("--operation", metavar="NAME", default="union", help=purpose)
    parser.add_argument("--fill-rule", metavar="NAME", help="nonzero or evenodd (default: each shape's own)")
    parser.add_argument(
        "--tolerance", metavar="DISTANCE", default="0", help="close cracks and drop slivers this narrow"
    )
    parser.add_argument("--unfilled", action="store_true", help='also take shapes with fill="none", as if filled')
    parser.add_argument("-o", "--output", metavar="FILE", help="write the SVG here (default: standard output)")
    parser.set_defaults(format="svg")


def _remove_overlaps(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("font", metavar="FONT", help="a static TrueType or OpenType font (needs fontTools)")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the new font, in the same format")
    parser.add_argument("--format", type=str.lower, choices=("table", "json", "csv"), help="of the list of changes")


def _measure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a curve's control points, a request's JSON, SVG or DXF")
    parser.add_argument(
        "--at-length", nargs="+", action="extend", metavar="S", help="instead, the places this far from the start"
    )
    _entity(parser)
    _layout(parser)
    _output(parser, plot=False)


def _compare(parser: argparse.ArgumentParser) -> None:
    _polynomial(parser, plain=True)
    _places(parser, "polynomial", "bivariate")
    _layout(parser)
    _layout(parser, "at-")
    _output(parser)


def _transfer(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("donor", metavar="DONOR", help="a mesh file with fields, such as .msh, .vtu or .vtk")
    parser.add_argument("target", metavar="TARGET", help="the mesh to move them to")
    parser.add_argument("--field", action="append", metavar="NAME", help="move only this field or series; repeatable")
    parser.add_argument("--target-location", metavar="NAME", help=f"{', '.join(Location)} (default: each field's own)")
    parser.add_argument("--target-order", type=int, choices=(1, 2, 3), help="of results at element_node")
    parser.add_argument("--bounded", action="store_true", help="stay within the range of the donor's values nearby")
    parser.add_argument("--shape-functions", metavar="NAME", help=f"{', '.join(ShapeFunctions)} (default: the first)")
    parser.add_argument("--uncovered", metavar="NAME", help=f"{', '.join(Uncovered)} (default: the first)")
    parser.add_argument("--msh-version", choices=("2.2", "4.1"), default="4.1", help="of a .msh output (default: 4.1)")
    parser.add_argument("--binary", action="store_true", help="write .msh in binary")
    kinds = parser.add_argument_group(
        "what a field is (repeatable; by default integers are labels, the rest densities)"
    )
    for kind, meaning in (
        ("density", "an amount per area, or a temperature: its integral is kept"),
        ("total", "an amount per element, such as a mass: its sum is kept"),
        ("label", "such as a material's number: it is never averaged"),
    ):
        kinds.add_argument(f"--{kind}", action="append", metavar="NAME", help=meaning)
    _output(parser, mesh=True)


def _polynomial(parser: argparse.ArgumentParser, plain: bool = False) -> None:
    """The named methods take only `plain` polynomials: doubles, without a domain."""
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", metavar="FILE", nargs="?", help=_FILE)
    source.add_argument(
        "--coefficients", nargs="+", metavar="C", help="instead of FILE: numbers, a pasted list, or '2x^2 - 3x + 1'"
    )
    group = parser.add_argument_group("what the numbers mean")
    group.add_argument("--basis", help=f"{', '.join(Basis)} (default: bernstein); monomial is plain powers")
    group.add_argument(
        "--highest-first",
        action="store_true",
        help="as MATLAB and polyfit write them; means monomial unless --basis is given (default: lowest index first)",
    )
    if plain:
        parser.set_defaults(exact=None)
        return
    group.add_argument("--exact", action="store_true", help="take coefficients and level as written, not as doubles")
    group.add_argument("--domain", nargs=2, metavar=("A", "B"), help="the range of x that is mapped onto the window")
    group.add_argument("--window", nargs=2, metavar=("C", "D"), help="default: the basis's own, 0 1 or -1 1")
    group.add_argument("--alpha", metavar="NUMBER", help="of laguerre, gegenbauer or jacobi")
    group.add_argument("--beta", metavar="NUMBER", help="of jacobi")


def _complex(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--complex", action="store_true", help=purpose)
    parser.add_argument(
        "--imaginary-coefficients", nargs="+", metavar="C", help="the coefficients' imaginary parts, in the same order"
    )


def _places(parser: argparse.ArgumentParser, *shapes: str) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--at", nargs="+", action="extend", metavar="T", help="parameters, or pairs X,Y")
    where.add_argument("--at-file", metavar="FILE", help="a file of parameters, or of pairs in two columns")
    where.add_argument(
        "--range",
        nargs=3,
        action="append",
        metavar=("FROM", "TO", "COUNT"),
        help="evenly spaced, with both ends; for two variables a grid, and a second --range is the second's",
    )
    if "curve" in shapes:
        where.add_argument("--samples", type=_count, metavar="COUNT", help="evenly spaced over a spline's own range")
    parser.add_argument("--shape", type=str.lower, choices=shapes, help="what a table of several columns holds")


def _entity(parser: argparse.ArgumentParser) -> None:
    purpose = "of a DXF file, only the splines with this handle or on this layer; repeatable"
    parser.add_argument("--entity", action="append", metavar="NAME", help=purpose)


def _outside(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--outside", metavar="RULE", help="beyond a spline's range: extend (default), periodic, refuse")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError("must be a whole number, at least 0")
    return int(text)


def _layout(parser: argparse.ArgumentParser, prefix: str = "") -> None:
    group = parser.add_argument_group(f"where {'--at-file' if prefix else 'a text file'} can be read two ways")
    group.add_argument(f"--{prefix}decimal", choices=("point", "comma"), help="the decimal mark")
    group.add_argument(f"--{prefix}separator", choices=tuple(SEPARATORS), help="what stands between numbers")
    group.add_argument(f"--{prefix}skip", type=_count, metavar="N", help="exactly N lines stand above the numbers")
    group.add_argument(f"--{prefix}columns", metavar="LIST", help="the columns to read, such as 2,3 or x,y")


def _output(parser: argparse.ArgumentParser, mesh: bool = False, plot: bool = True) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--format", type=str.lower, choices=("table", "json", "csv"), help="default: table")
    purpose = "the target with the fields, as .msh or .vtu" if mesh else "write here, as .json, .csv or .txt"
    group.add_argument("-o", "--output", metavar="FILE", required=mesh, help=purpose)
    if plot:
        group.add_argument("--plot", metavar="FILE", help="also draw, as .png, .svg or .pdf (needs matplotlib)")
