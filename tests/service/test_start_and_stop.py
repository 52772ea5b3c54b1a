"""What `lastbit serve` says as it starts, and what it leaves when it stops."""

import logging.config
import os
import signal

import pytest
import uvicorn

from lastbit.cli import main
from running import running_service, wait_until


@pytest.fixture
def serve(monkeypatch):
    """Runs the command up to where it would listen."""
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(logging.config, "dictConfig", lambda _: None)
    monkeypatch.setattr(uvicorn, "run", lambda *_, **__: None)
    return lambda *flags: main(["serve", *flags])


@pytest.mark.parametrize(
    ("host", "keys", "warnings"),
    [("0.0.0.0", None, 1), ("::", None, 1), ("box", None, 1), ("0.0.0.0", "hush", 0)]
    + [(host, None, 0) for host in ("127.0.0.1", "127.0.0.2", "::1", "localhost")],
)
def test_listening_beyond_loopback_without_keys_warns_once(serve, caplog, host, keys, warnings):
    if keys:
        os.environ["LASTBIT_API_KEYS"] = keys
    assert serve("--host", host, "--workers", "3") == 0
    assert caplog.text.count("without API keys") == warnings


def test_empty_keys_stop_the_start_in_one_line(serve, capsys):
    os.environ["LASTBIT_API_KEYS"] = ""
    assert serve() == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "unset it to serve without keys" in line


@pytest.mark.parametrize("path", ["lastbit", "https://example.org/a", "//a", "/a b", "/é", "/'", "/.."])
def test_a_root_path_must_be_a_plain_path(serve, capsys, path):
    assert serve("--root-path", path) == 1
    assert "LASTBIT_ROOT_PATH" in capsys.readouterr().err


@pytest.mark.parametrize(("workers", "stop"), [(1, signal.SIGTERM), (2, signal.SIGINT)])
def test_no_temporary_folder_is_left(monkeypatch, tmp_path_factory, workers, stop):
    folder = tmp_path_factory.mktemp("t")
    monkeypatch.setenv("TMPDIR", str(folder))
    with running_service(workers=workers) as service:
        wait_until(lambda: service.log.read_text().count("startup complete") == workers)
        assert any(folder.iterdir())
        service.process.send_signal(stop)
        assert service.process.wait(30) == 0
        assert "Traceback" not in service.log.read_text()
    assert not list(folder.iterdir())
