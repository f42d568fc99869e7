"""These tests work outside the checkout, and change nothing on the system."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def shell(tmp_path_factory):
    """Runs a script that must succeed, with these variables set, and returns what it prints."""
    folder = tmp_path_factory.mktemp("elsewhere")
    hidden = ("GIT_", "PYTHON", "LD_LIBRARY_PATH", "MAKE", "MFLAGS", "DESTDIR")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
    # Each test compiles the whole library, which is three times as quick without optimisation.
    environment.update(CMAKE_BUILD_TYPE="None", LC_ALL="C.UTF-8")

    def run(script, **variables):
        done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=folder, text=True,
                              capture_output=True, stdin=subprocess.DEVNULL,
                              env=environment | {k: str(v) for k, v in variables.items()})
        assert done.returncode == 0, f"{script}\n{done.stdout}{done.stderr}"
        return done.stdout

    return run


@pytest.fixture(scope="session")
def repository(shell, tmp_path_factory):
    """A git repository of the source tree as it is now, whether that is committed or not."""
    copy = tmp_path_factory.mktemp("source") / "hopfkit"
    shutil.copytree(ROOT, copy, ignore=lambda folder, names: [
        name for name in names
        if name == ".git" or any(Path(folder, name, mark).exists()
                                 for mark in ("CMakeCache.txt", "pyvenv.cfg"))])
    shell("""cd "$copy"; git init -q; git add -A
             git -c user.name=test -c user.email= commit -qm snapshot; git clean -qdfX""",
          copy=copy, GIT_CONFIG_GLOBAL=os.devnull)
    return copy
