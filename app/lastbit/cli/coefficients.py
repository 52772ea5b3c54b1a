"""A polynomial's coefficients: their order, their basis, and whether they are rounded."""

from __future__ import annotations

from argparse import Namespace

from lastbit.cli import console, flag_values, sources
from lastbit.cli.given import Given, differ
from lastbit.cli.requests import without
from lastbit.core.errors import InputError, renamed, shortened
from lastbit.core.spaces import Basis
from lastbit.formats.any_file import Body
from lastbit.formats.polynomial_text import WrittenPolynomial, read_polynomial
from lastbit.formats.tables import numerals

_IMAGINARY = "imaginary_coefficients"


def inline(options: Namespace) -> Given:
    words = options.coefficients
    if not any(map(flag_values.is_complex, words)):
        return of_text(_of_words(words, "--coefficients", options), options)
    if not hasattr(options, _IMAGINARY):
        raise InputError("must be real, except for `lastbit evaluate` and `lastbit roots`", "--coefficients")
    if options.imaginary_coefficients:
        raise InputError("does not go with complex numbers in --coefficients", "--imaginary-coefficients")
    # Each word is one number, so that `1 + 2j` is not taken for two.
    real, imaginary = (
        [flag_values.exact_text(part, "--coefficients", None) for part in parts]
        for parts in zip(*map(flag_values.complex_texts, words), strict=True)
    )
    return of_request({}, real, options, imaginary)


def of_text(text: WrittenPolynomial, options: Namespace) -> Given:
    if text.ordered and options.highest_first:
        raise InputError("the text itself says which coefficient is which; leave out --highest-first")
    if text.basis and options.basis and Basis.parse(options.basis, "--basis") != text.basis:
        said = shortened(options.basis)
        raise InputError(f"the text is in the {text.basis} basis, not {said}; leave out --basis, or see `convert --to`")
    given = of_request({"basis": text.basis} if text.basis else {}, text.numbers, options)
    given.ordered = text.ordered
    return given


def of_request(body: Body, written: list[str] | None, options: Namespace, imaginary: list[str] | None = None) -> Given:
    """`written` and `imaginary` stand for the request's coefficients."""
    given = Given("polynomial", dict(body), can_be_exact=options.exact is not None)
    body = given.body
    if written is not None and options.exact:
        body = given.body = without(body, "coefficients") | {"exact_coefficients": written}
    elif written is not None:
        given.written = written[::-1] if options.highest_first else written
        body["coefficients"] = [numerals.finite(text) for text in written]
    if words := getattr(options, _IMAGINARY, None):
        imaginary = _of_words(words, "--imaginary-coefficients", options).numbers
    if imaginary is not None:
        body[_IMAGINARY] = [numerals.finite(text) for text in imaginary]
        if rounded := next((text for text in imaginary if differ(text, numerals.finite(text))), None):
            if options.exact:
                raise InputError(f"imaginary parts are doubles, and {shortened(rounded)} is none", "--exact")
            given.can_be_exact = False
    if options.highest_first:
        for name in ("coefficients", "exact_coefficients", _IMAGINARY):
            if isinstance(body.get(name), list):
                body[name] = body[name][::-1]
        if not options.basis and not body.get("basis"):
            body["basis"] = "monomial"
            given.notes.append("note: read as plain powers, the constant last (--basis monomial)")
    return given


def _of_words(words: list[str], flag: str, options: Namespace) -> WrittenPolynomial:
    layout = sources.layout_of(options)
    # The shell has separated them, so `1 200` is two numbers.
    plain = all(numerals.exact(numerals.with_plain_minus(word), fractions=True) for word in words)
    if plain and not (layout.separator or layout.decimal):
        layout = layout._replace(separator="space", decimal="point")
    with renamed(0, flag):
        text = read_polynomial(" ".join(words), layout)
    for warning in text.warnings:
        console.warn(f"{flag}: {warning}")
    return text
