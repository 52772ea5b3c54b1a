from pathlib import Path

from lastbit.core.settings import Settings
from lastbit.service.settings import ServiceSettings


def test_the_table_in_the_docs_is_current():
    page = (Path(__file__).parents[2] / "docs" / "service.md").read_text(encoding="utf-8")
    rows = []
    for name, field in (Settings.model_fields | ServiceSettings.model_fields).items():
        default = "" if field.default in (None, ()) else str(field.default).lower()
        rows.append(f"| `LASTBIT_{name.upper()}` | {default} | {field.description} |")
    assert [line for line in page.splitlines() if line.startswith("| `LASTBIT_")] == rows
