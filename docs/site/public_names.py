"""The public names of the library: those it exports, their members, and the types that these return."""

import dataclasses
import inspect
import re
import sys
from functools import cached_property
from pathlib import Path

import lastbit

#: What the library computes on. A few members give these, but users have no need to look inside.
WORKING_FORMS = {"ElementType", "Series"}


def _is_ours(thing):
    return getattr(thing, "__module__", "").startswith("lastbit.")


def bare(member):
    """The function behind a method or a property."""
    if isinstance(member, property):
        return member.fget
    return member.func if isinstance(member, cached_property) else getattr(member, "__func__", member)


def members(cls):
    """The public methods and properties that a class has from this package."""
    names = (name for name in dir(cls) if name == "__call__" or not name.startswith("_"))
    found = ((name, inspect.getattr_static(cls, name)) for name in names)
    return {name: member for name, member in found if inspect.isfunction(bare(member)) and _is_ours(bare(member))}


def commented_attributes(cls):
    """Those that a `#:` comment explains. `inspect.getsource` is slow: it parses the module anew for each class."""
    text = Path(inspect.getfile(cls)).read_text(encoding="utf-8")
    source = re.search(rf"^( *)class {cls.__name__}\b.*\n(?:\1 .*\n|\n)*", text, re.MULTILINE)[0]
    return re.findall(r"#: .*\n +([a-z]\w*):", source)


def _returned(thing):
    """Our classes that a function's result, or a result's fields, are annotated with."""
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        hints = [field.type for field in fields if not field.name.startswith("_")]
        hints += inspect.get_annotations(thing).values() if issubclass(thing, tuple) else ()
    else:
        thing = inspect.unwrap(thing)
        hints = [thing.__annotations__.get("return")]
    for name in re.findall(r"[\w.]+", str(hints)):
        first, *rest = name.removeprefix(f"{thing.__module__}.").split(".")
        found = vars(sys.modules[thing.__module__]).get(first, sys.modules.get(first))
        for part in rest:
            found = getattr(found, part, None)
        if inspect.isclass(found) and _is_ours(found):
            yield found


def public_names():
    """Each class, function and property by its name. An inherited member comes once."""
    pending = [(name, getattr(lastbit, name)) for name in lastbit.__all__]
    found = {}
    for name, thing in pending:
        if inspect.ismodule(thing):
            pending += [(f"{name}.{inner}", getattr(thing, inner)) for inner in thing.__all__]
        elif thing not in found.values() and name not in WORKING_FORMS:
            found[name] = thing
            pending += [(cls.__name__, cls) for cls in _returned(bare(thing))]
            if inspect.isclass(thing):
                pending += [(f"{name}.{inner}", member) for inner, member in members(thing).items()]
    return found
