import os
import signal

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

# TEST_EFFORT=50 makes every property-based test fifty times as long.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60 * int(os.environ.get("TEST_EFFORT", "1")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("oracle", "machines")
# A shell's background job ignores Ctrl-C, and so would the processes to which the tests send it.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def rng():
    return np.random.default_rng(2026)


@pytest.fixture
def silent_in_a_folder(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    yield
    assert capfd.readouterr() == ("", "")
