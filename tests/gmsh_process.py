"""Runs a script in Gmsh."""

import subprocess
import sys

import pytest


def run_gmsh(script, *arguments):
    """Gmsh keeps global state and may abort, so it gets a process of its own."""
    start = (
        "import json, sys\n"
        "try:\n    import gmsh\n"
        "except (ImportError, OSError) as error:\n    print(error)\n    sys.exit(77)\n"
        "gmsh.initialize(readConfigFiles=False)\ngmsh.option.setNumber('General.Terminal', 0)\n"
    )
    done = subprocess.run(
        [sys.executable, "-c", start + script, *arguments], capture_output=True, text=True, timeout=60
    )
    if done.returncode == 77:
        pytest.skip(f"the gmsh module cannot be loaded: {done.stdout.strip()}")
    assert done.returncode == 0, done.stderr
    return done.stdout
