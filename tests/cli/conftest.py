import csv
import io
import json
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from lastbit.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))

    def refusal(self):
        assert self.status != 0
        assert not self.out
        (line,) = self.err.splitlines()
        return line


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Writes the files into an empty folder, and runs the words there."""
    monkeypatch.chdir(tmp_path)

    def run(words, files=None):
        for name, content in (files or {}).items():
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Run(main(shlex.split(words)), *capsys.readouterr())

    return run
