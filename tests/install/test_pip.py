"""pip install, offline, into a virtual environment that sees the system's NumPy and setuptools."""

import math
import sys

import pytest
from pytest import approx

USE = """
import hopfkit, pathlib
print(hopfkit.Model("x' = x (1 - x(t - tau)); tau = 1").analyze().hopf[0].value)
print(hopfkit._library.library._name)
print(pathlib.Path(hopfkit.__file__).with_name("py.typed").exists())
import importlib.metadata
print(importlib.metadata.version("hopfkit") == hopfkit.__version__)
"""


@pytest.mark.parametrize("source", ["{}", "git+file://{}"])
def test_pip_install(shell, repository, tmp_path, source):
    printed = shell("""
        "$python" -m venv --system-site-packages --without-pip "$venv"; cd "$venv"
        bin/python -m pip install -q --no-index --no-build-isolation --no-cache-dir "$source"
        test -z "$(git -C "$repository" status --porcelain)"
        git -C "$repository" clean -qdfX
        bin/python -c "$use"
        """, python=sys.executable, venv=tmp_path, source=source.format(repository), use=USE,
                    repository=repository)
    value, library, is_typed, has_one_version = printed.splitlines()
    assert float(value) == approx(math.pi / 2)
    assert library.startswith(str(tmp_path))
    assert is_typed == has_one_version == "True"
