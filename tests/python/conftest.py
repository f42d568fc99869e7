import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.symlink(ROOT / "examples", "examples")


@pytest.fixture
def command():
    """Runs the command, and returns what it prints, parsed if that is JSON."""
    program = Path(os.environ.get("HOPFKIT_BUILD", ROOT / "build"), "hopfkit")

    def run(line):
        printed = subprocess.run([program, *line.split()], capture_output=True, text=True).stdout
        return json.loads(printed) if "--json" in line else printed

    return run
