"""Chooses between JSON and Arrow from a request's headers."""

from __future__ import annotations

from urllib.parse import parse_qs

from starlette.datastructures import Headers

from lastbit.core.errors import shortened
from lastbit.service import arrow_wire, json_wire
from lastbit.service.operation import Formats, Operation
from lastbit.service.refusals import RefusalError


def formats_of(headers: Headers, query: bytes, operation: Operation) -> Formats:
    """Anything but Arrow is JSON, since tools send JSON under all sorts of content types."""
    if (encoding := headers.get("content-encoding", "identity").strip().lower()) not in (
        "identity",
        "",
        "utf-8",
        "utf8",
    ):
        raise _refusal(415, "content-encoding", f"'{shortened(encoding)}' is not taken; send the body uncompressed")
    arrow_in = headers.get("content-type", "").partition(";")[0].strip().lower() == arrow_wire.MEDIA_TYPE
    weights = _weights(",".join(headers.getlist("accept")).lower())
    arrow = weights.get(arrow_wire.MEDIA_TYPE, 0)
    json = weights.get(json_wire.MEDIA_TYPE, weights.get("application/*", weights.get("*/*", 0)))
    if operation.variables:
        return Formats(arrow_in, arrow > 0 and arrow >= json, _fields(query) if arrow_in else None)
    if arrow_in:
        raise _refusal(415, "content-type", "only the evaluation routes take Arrow; send JSON")
    if arrow and not json:
        raise _refusal(406, "accept", "only the evaluation routes give Arrow; accept JSON")
    return Formats()


def _fields(query: bytes) -> bytes | None:
    given = parse_qs(query.decode("latin-1"), keep_blank_values=True, encoding="latin-1").get("request", [])
    if len(given) > 1:
        raise RefusalError.because(422, "invalid_input", "is given twice", ("query", "request"))
    return given[0].encode("latin-1") if given else None


def _weights(accept: str) -> dict[str, float]:
    weights = {}
    for item in accept.replace(" ", "").split(","):
        kind, _, weight = item.partition(";q=")
        try:
            weights[kind.partition(";")[0]] = float(weight or 1)
        except ValueError:
            continue
    return weights


def _refusal(status: int, header: str, message: str) -> RefusalError:
    return RefusalError.because(status, "unsupported_format", message, ("header", header))
