"""The installed command as a process: progress, Ctrl-C, pipes and a full disk."""

import os
import pty
import resource
import select
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np

LASTBIT = Path(sys.executable).with_name("lastbit")


def test_long_work_shows_progress_and_ctrl_c_stops_it(tmp_path, rng):
    # Many minutes of work.
    np.save(tmp_path / "p.npy", rng.normal(size=2001))
    np.save(tmp_path / "at.npy", rng.random(100_000))
    (tmp_path / "out.csv").write_text("precious")
    ours, theirs = pty.openpty()
    words = "evaluate p.npy --at-file at.npy --method de_casteljau --k 8 -o out.csv"
    with subprocess.Popen([LASTBIT, *words.split()], cwd=tmp_path, stderr=theirs) as process:
        try:
            shown = b""
            while b"evaluating:" not in shown:
                assert select.select([ours], [], [], 30)[0], shown
                shown += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            assert process.wait(10) == -signal.SIGINT
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["at.npy", "out.csv", "p.npy"]
    assert (tmp_path / "out.csv").read_text() == "precious"


def many_values(tmp_path):
    np.save(tmp_path / "at.npy", np.linspace(0, 1, 5000))
    (tmp_path / "p.txt").write_text("1 2 4")
    return [LASTBIT, "evaluate", "p.txt", "--basis", "bernstein", "--at-file", "at.npy"]


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    with subprocess.Popen(many_values(tmp_path), cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert run.stdout.readline().startswith(b"t ")
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 141)


def test_a_write_that_fails_midway_keeps_the_old_file(tmp_path):
    (tmp_path / "out.csv").write_text("precious")
    done = subprocess.run(
        [*many_values(tmp_path), "-o", "out.csv"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert (done.returncode, done.stderr) == (1, "lastbit: out.csv: cannot be written: File too large\n")
    assert {path.name for path in tmp_path.iterdir()} == {"at.npy", "out.csv", "p.txt"}
    assert (tmp_path / "out.csv").read_text() == "precious"


def test_the_package_runs_as_a_module():
    done = subprocess.run([sys.executable, "-m", "lastbit", "roots"], capture_output=True, text=True)
    assert done.returncode == 2
    assert "--coefficients" in done.stderr
