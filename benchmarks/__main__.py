"""Runs the chosen benchmarks, prints their tables, and with --write puts them into docs/benchmarks.md."""

import argparse
import os
from importlib import import_module
from pathlib import Path

PARTS = (
    "evaluation",
    "structure",
    "series",
    "complex_values",
    "splines",
    "small_calls",
    "methods",
    "geometry",
    "nearest",
    "path_meetings",
    "complex_roots",
    "lengths",
    "booleans",
    "transfer",
    "service",
    "soak",
    "cluster",
)
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


def with_tables(page: str, part: str, tables: str) -> str:
    start = page.index(opening := f"<!-- {part} -->\n") + len(opening)
    return f"{page[:start]}{tables}\n{page[page.index('<!-- end -->', start) :]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"from {', '.join(PARTS)}; default: all")
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no benchmark is called {', '.join(unknown)}")
    # One thread for everyone; this must precede the first import of NumPy.
    for name in ("LASTBIT_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[name] = "1"
    for part in options.parts or PARTS:
        tables = ""
        for table in import_module(f"benchmarks.{part}").tables():
            print(table, flush=True)
            tables += table
        if options.write:
            PAGE.write_text(with_tables(PAGE.read_text(encoding="utf-8"), part, tables), encoding="utf-8")


if __name__ == "__main__":
    main()
