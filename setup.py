"""Has CMake build the C library, and puts it inside the Python package."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError
from wheel.bdist_wheel import bdist_wheel

ADVICE = ("hopfkit's C library could not be configured. It needs CMake, a C compiler and the "
          "libraries that docs/install.md lists. On Debian, `make packages` in the source tree "
          "installs them.")


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname):
        return os.path.join(*fullname.split(".")) + ".so"

    def build_extension(self, ext):
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        # A new folder each time, as CMake's cache would not survive a move of the source tree.
        with tempfile.TemporaryDirectory() as folder:
            configure = ["cmake", "-S", ".", "-B", folder, "-DHOPFKIT_MPI=OFF"]
            if not shutil.which("cmake") or subprocess.call(configure):
                raise CompileError(ADVICE)
            self.spawn(["cmake", "--build", folder, "--target", "hopfkit", "--parallel", jobs])
            target.unlink(missing_ok=True)  # a running Python may have it mapped
            shutil.copy(Path(folder, "libhopfkit.so"), target)


class AnyPythonWheel(bdist_wheel):
    """ctypes loads the library, so the wheel depends on the platform but not on the Python."""

    def get_tag(self):
        return "py3", "none", super().get_tag()[2]


# Listed so that a source distribution holds them.
sources = ["CMakeLists.txt"] + sorted(
    str(path) for folder in ("cli", "cmake", "include", "mpi", "packaging", "src")
    for path in Path(folder).rglob("*") if path.is_file())

setup(version=re.search(r"hopfkit VERSION (\S+)", Path("CMakeLists.txt").read_text())[1],
      ext_modules=[Extension("hopfkit.libhopfkit", sources)],
      cmdclass={"build_ext": BuildLibrary, "bdist_wheel": AnyPythonWheel},
      options={"build": {"build_base": "build-python"}})
