"""The reference's pages, as autodoc's directives for every public name."""

import inspect
from enum import Enum

import lastbit
from docs.site.public_names import commented_attributes, members, public_names

#: These classes have a page each.
NOUNS = "Polynomial Bivariate Curve Surface Triangle Spline Piecewise SplineCurve SplineSurface Path Mesh Transfer"
TITLES = {
    "functions": "Functions",
    "results": "Results and fields",
    "errors": "Errors",
    "eft": "Error-free transformations",
    "settings": "Settings",
}
PREAMBLE = "The examples take ``import lastbit``, ``from lastbit import *`` and ``import numpy as np`` as given."


def _page_of(name: str, thing: object) -> str:
    if name in NOUNS.split() or "." in name:
        return name.partition(".")[0]
    if not inspect.isclass(thing):
        return "functions"
    return "errors" if issubclass(thing, Exception) else "results"


def _directive(name: str, thing: object) -> str:
    is_exported = name.partition(".")[0] in lastbit.__all__
    path = f"lastbit.{name}" if is_exported else f"{thing.__module__}.{name}"
    if not inspect.isclass(thing):
        return f".. autofunction:: {path}"
    if issubclass(thing, Enum):
        return f".. autoclass:: {path}()\n   :members:\n   :undoc-members:"
    # Pydantic's own options would fill the signature.
    signature = "(**values)" if issubclass(thing, lastbit.settings.Environment) else ""
    shown = [*members(thing), *commented_attributes(thing)]
    options = f"\n   :members: {', '.join(shown)}\n   :inherited-members:" if shown else ""
    if "__call__" in shown:
        options += "\n   :special-members: __call__"
    return f".. autoclass:: {path}{signature}{options}"


def reference_pages() -> dict[str, str]:
    """Each page's text, by its name."""
    titles = {noun: noun for noun in NOUNS.split()} | TITLES
    parts = {page: [f"{title}\n{'=' * len(title)}", PREAMBLE] for page, title in titles.items()}
    public = public_names()
    for name, thing in sorted(public.items()):
        is_member = name.rpartition(".")[0] in public
        if not is_member:
            parts[_page_of(name, thing)].append(_directive(name, thing))
    return {page: "\n\n".join(each) + "\n" for page, each in parts.items()}
