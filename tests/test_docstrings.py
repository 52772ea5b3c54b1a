"""Every public name is explained, with its arguments and an example, and every example in the package runs."""

import ast
import doctest
import inspect
import re
from enum import Enum
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import lastbit
from docs.site.public_names import bare, commented_attributes, public_names

PACKAGE = Path(lastbit.__file__).parent
PUBLIC = public_names()
#: All that the reference tells its reader to import.
IMPORTED = {"lastbit": lastbit, "np": np} | {name: getattr(lastbit, name) for name in lastbit.__all__}


def faults(thing):
    thing = bare(thing)
    text = thing.__doc__ or ""
    # Python makes up a docstring for a dataclass or a named tuple that has none.
    if not text.strip() or text.startswith(f"{thing.__name__}("):
        return ["no docstring"]
    # An enumeration only lists the strings of an option, and its docstring is also that option's in the OpenAPI schema.
    if inspect.isclass(thing) and issubclass(thing, Enum):
        return []
    prose, commented = text.partition(">>>")[0], []
    if inspect.isclass(thing):
        prose += (thing.__init__.__doc__ or "").partition(">>>")[0]
        commented = commented_attributes(thing)
    mentioned = {"self", "cls", *commented, *re.findall(r"`(\w+)[`=[]", prose)}
    arguments = (name for name in inspect.signature(thing).parameters if not name.startswith("_"))
    found = [f"`{name}` is not explained" for name in arguments if name not in mentioned]
    return found if ">>>" in text else [*found, "no example"]


def test_every_public_name_has_a_docstring_with_its_arguments_and_an_example():
    assert {name: found for name, thing in PUBLIC.items() if (found := faults(thing))} == {}


def test_the_public_names_reach_members_modules_and_results():
    assert {"Mesh.read", "Path.segments", "eft.two_sum", "settings.override", "Conversion", "Edge"} <= set(PUBLIC)


def test_each_kind_of_fault_is_found():
    def silent(a): ...

    def terse(a, b):
        """Takes `a`, and b."""

    class Careless:
        """Says nothing of its argument.

        >>> "`size`"
        """

        def __init__(self, size): ...

    assert faults(silent) == ["no docstring"]
    assert faults(terse) == ["`b` is not explained", "no example"]
    assert faults(Careless) == ["`size` is not explained"]


@pytest.mark.parametrize(
    "file",
    [file for file in sorted(PACKAGE.rglob("*.py")) if re.search(rb"(?m)^ *>>> ", file.read_bytes())],
    ids=lambda file: file.relative_to(PACKAGE).as_posix(),
)
def test_examples_give_what_they_show(file, tmp_path, monkeypatch):
    """The docstrings come from the source, since doctest's own search misses cached properties."""
    monkeypatch.chdir(tmp_path)
    module = import_module(".".join(("lastbit", *file.relative_to(PACKAGE).with_suffix("").parts)))
    public = {inspect.cleandoc(bare(thing).__doc__ or "") for thing in PUBLIC.values()}
    runner, report = doctest.DocTestRunner(verbose=False), []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and (text := ast.get_docstring(node)):
            names = dict(IMPORTED) if text in public else IMPORTED | vars(module)
            name, line = getattr(node, "name", module.__name__), node.body[0].lineno - 1
            runner.run(doctest.DocTestParser().get_doctest(text, names, name, str(file), line), out=report.append)
    assert not runner.failures, "".join(report)
    assert runner.tries
