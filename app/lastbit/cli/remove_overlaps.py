"""`lastbit remove-overlaps`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from lastbit.cli import console, sources
from lastbit.cli.outputs import Outputs
from lastbit.cli.report import Report
from lastbit.core.errors import InputError, shortened
from lastbit.formats.atomic_file import replacing, shown
from lastbit.shapes.font_overlaps import remove_font_overlaps

_WRAPPERS = {b"wOFF": ".woff", b"wOF2": ".woff2"}
_BARE = (".ttf", ".otf")


def run(options: Namespace) -> None:
    if options.output == "-":
        raise InputError("must name a file", "--output")
    outputs = Outputs(options, options.font, font=True)
    with sources.naming(options.font):
        data = sources.contents(options.font)
    _check_ending(data, options.output)
    with sources.naming(options.font), console.progress("removing overlaps"):
        cleaned = remove_font_overlaps(data)

    def save() -> None:
        with replacing(options.output) as file:
            file.write_bytes(cleaned.data)

    remarks = [f"{len(cleaned.changes):,} of {cleaned.glyph_count:,} glyphs changed"]
    if cleaned.unsettled:
        remarks.append(
            f"warning: rounding to the grid leaves overlaps in {shortened(', '.join(cleaned.unsettled), 200)}"
        )
    reply = {"glyph_count": cleaned.glyph_count, "changes": cleaned.changes, "unsettled": cleaned.unsettled}
    outputs.deliver(Report(reply, ("glyph", "change"), cleaned.changes.items(), "no overlaps", remarks), save=save)


def _check_ending(data: bytes, output: str) -> None:
    """The format is kept, so a name that promises another would mislead."""
    own, ending = _WRAPPERS.get(data[:4]), Path(output).suffix.lower()
    if ending != own and (ending in _WRAPPERS.values() or (own and ending in _BARE)):
        raise InputError(f"{shown(output)}: the font keeps its format, so end the name in {own or ' or '.join(_BARE)}")
