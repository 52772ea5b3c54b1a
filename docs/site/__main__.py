"""Gathers the site's sources in build/docs, and runs Sphinx on them. Any warning, such as a broken link, fails."""

import re
import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import main

from docs.site.navigation import contents
from docs.site.reference import reference_pages

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = ROOT / "build" / "docs"
SOURCE, SITE = BUILD / "source", BUILD / "html"


def write(name: str | Path, text: str) -> None:
    (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
    (SOURCE / name).write_text(text, encoding="utf-8")


def gathered(page: Path) -> str:
    """A page's text, once the pictures and other files that it links to are where it expects them."""
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\(([\w./-]+)", text):
        if (file := (page.parent / target).resolve()).is_file() and file.suffix != ".md":
            copy = SOURCE / file.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
    return text.replace("](../README.md", "](../index.md")


shutil.rmtree(BUILD, ignore_errors=True)
pages, reference = sorted((ROOT / "docs").glob("*.md")), reference_pages()
for page in pages:
    write(page.relative_to(ROOT), gathered(page))
for name, text in reference.items():
    write(f"reference/{name}.rst", text)
write("index.md", gathered(ROOT / "README.md") + contents([page.stem for page in pages], list(reference)))

options = ["--quiet", "--fail-on-warning", "--conf-dir", HERE, "--doctree-dir", BUILD / "doctrees"]
if status := main([*map(str, [*options, SOURCE, SITE])]):
    sys.exit(status)
print(SITE.relative_to(ROOT) / "index.html")
