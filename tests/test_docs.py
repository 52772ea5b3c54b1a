"""Runs the examples of the README and the docs, each page's in order in an empty folder."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.__main__ import PARTS, with_tables
from experiments.pages import blocks
from running import running_service

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(scope="module")
def service():
    with running_service() as running:
        yield running


@pytest.fixture
def run(service, tmp_path):
    def run_script(interpreter, lines):
        script = tmp_path / "example"
        script.write_text("\n".join(lines).replace("http://127.0.0.1:8000", service.url), encoding="utf-8")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = os.environ | {"PATH": path, "no_proxy": "127.0.0.1"}
        done = subprocess.run([*interpreter, script], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run_script


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples_hold(run, page):
    assert run([sys.executable], [*blocks(page, "python"), "print('finished')"]).endswith("finished\n")


def test_the_commands_of_the_manual_succeed(run):
    assert run(["bash", "-e"], blocks(ROOT / "docs" / "command.md", "sh"))


def test_the_readmes_request_gets_the_readmes_reply(run):
    request, in_powers = (block for block in blocks(PAGES[0], "sh") if block.startswith("curl"))
    assert json.loads(run(["bash"], [request])) == json.loads(blocks(PAGES[0], "json")[0])
    assert [root["value"] for root in json.loads(run(["bash"], [in_powers]))["roots"]] == [1, 2, 3]


def test_the_requests_on_the_services_page_get_what_it_says(run):
    requests = [block for block in blocks(ROOT / "docs" / "service.md", "sh") if block.startswith("curl")]
    solved, combined, moved = (json.loads(run(["bash"], [request])) for request in requests)
    assert solved["roots"]
    assert combined["path"] == "M0 0L4 0L4 2A2 2 0 0 0 2 4L0 4Z"
    assert [field["target_integral"] for field in moved["fields"]] == pytest.approx([0.5, 5], rel=1e-13)


def test_the_readme_leads_to_every_page():
    linked = re.findall(r"\]\(docs/([\w-]+\.md)", PAGES[0].read_text(encoding="utf-8"))
    assert {page.name for page in PAGES[1:]} == set(linked)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        path = page.parent / (target or page.name)
        assert path.exists()
        assert not heading or re.search(
            f"^#+ {heading.replace('-', '.')}$", path.read_text(encoding="utf-8"), re.I | re.M
        )


@pytest.mark.parametrize("before", ["", "old\n"])
def test_writing_one_benchmark_leaves_the_next_alone(before):
    rest = "<!-- end -->\n## Two\n<!-- two -->\nkept\n<!-- end -->\n"
    assert with_tables(f"<!-- one -->\n{before}{rest}", "one", "new") == f"<!-- one -->\nnew\n{rest}"


@pytest.mark.parametrize("part", PARTS)
def test_every_benchmark_has_its_tables_in_the_docs(part):
    assert f"<!-- {part} -->\n\n### " in (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
