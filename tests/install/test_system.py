"""The Debian package, unpacked; and an installation from a clone, moved after the clone is gone."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from pytest import approx

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("HOPFKIT_BUILD", HERE.parents[1] / "build"))


@pytest.fixture(scope="module")
def package(shell, tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("this is not a Debian system")
    folder = tmp_path_factory.mktemp("package")
    shell('cpack --config "$build/CPackConfig.cmake" -B "$folder"', build=BUILD, folder=folder)
    [path] = folder.glob("hopfkit_*.deb")
    shell('dpkg-deb -x "$path" "$folder/root"', path=path, folder=folder)
    return path


@pytest.fixture(scope="module", params=["package", "clone"])
def prefix(request, shell, tmp_path_factory):
    if request.param == "package":
        return request.getfixturevalue("package").parent / "root/usr"
    moved = tmp_path_factory.mktemp("installed") / "moved"
    shell("""git clone -q "file://$repository" "a clone"
             make -C "a clone" install PREFIX="$PWD/first place"
             rm -rf "a clone"; mv "first place" "$moved"
          """, repository=request.getfixturevalue("repository"), moved=moved)
    return moved


@pytest.fixture
def installed(shell, prefix):
    """`shell`, with the installation on its paths."""
    [library] = prefix.rglob("libhopfkit.so")
    return lambda script, **variables: shell(
        script, prefix=prefix, library=library, PATH=f"{prefix}/bin:{os.environ['PATH']}",
        PKG_CONFIG_PATH=library.parent / "pkgconfig", consumer=HERE / "consumer", **variables)


def test_the_command_does_the_main_job(installed):
    analysis = json.loads(installed("""
        hopfkit analyze "$prefix/share/hopfkit/examples/migration-predator-prey.dde" \
            --vary tau2=0:20 --json --plot figure.svg && grep -q '</svg>' figure.svg"""))
    values = [hopf["value"] for hopf in analysis["equilibria"][0]["hopf"]]
    assert values == approx([3.82289, 9.58668, 14.2640], abs=1e-4)


def test_a_program_links_by_pkg_config(installed):
    assert installed("""cc -std=c99 -Wall -Wextra -Wpedantic -Werror "$consumer/main.c" -o program \
                           $(pkg-config --cflags --libs hopfkit)
                        LD_LIBRARY_PATH=$(pkg-config --variable=libdir hopfkit) ./program"""
                     ) == "1.57079633\n"
    assert installed("echo hopfkit $(pkg-config --modversion hopfkit)") == installed(
        "hopfkit --version")


def test_a_program_links_by_find_package(installed):
    assert installed("""rm -rf b; cmake -S "$consumer" -B b -DCMAKE_PREFIX_PATH="$prefix" >&2
                        cmake --build b >&2; b/consumer""") == "1.57079633\n"


def test_the_library_is_versioned_and_exports_just_what_the_headers_declare(installed, prefix):
    headers = "".join(path.read_text() for path in prefix.glob("include/hopfkit/*.h"))
    declared = re.findall(r"^HK_API [^(;]*?(hk_\w+)[(;]", headers, re.MULTILINE)
    exported = installed("""nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }'""")
    assert "hk_analyze" in declared
    assert sorted(exported.split()) == sorted(f"{name}@@HOPFKIT_0" for name in declared)
    assert "soname: [libhopfkit.so.0]" in installed('readelf -d "$library"')


def test_the_library_calls_nothing_that_prints_exits_or_changes_the_process(installed):
    called = set(re.findall(r"U _*(\w+?)(?:_chk)?@", installed('nm -D -u "$library"')))
    assert "uselocale" in called
    assert not called & {"printf", "puts", "perror", "stdout", "stderr", "exit", "abort",
                         "assert_fail", "setlocale", "signal", "sigaction", "setenv", "rand"}


def test_each_header_stands_alone(installed):
    installed("""for header in "$prefix"/include/hopfkit/*.h; do
                     clang -xc++ -Wall -Werror -fsyntax-only -I "$prefix/include" "$header"
                 done""")


def options_by_command(installed):
    commands = re.findall(r"^  ([a-z]+) ", installed("hopfkit --help | head -n 14"), re.MULTILINE)
    assert {"analyze", "report"} < set(commands)
    return {name: re.findall(r"^  (--\S+) (.*)", installed(f"hopfkit {name} --help"), re.MULTILINE)
            for name in commands}


def test_the_man_page_has_every_option_of_every_command(installed):
    page = installed("""man --warnings -l "$prefix"/share/man/man1/hopfkit.1* 2>warnings
                        ! grep . warnings""", MANWIDTH=300)
    sections = {text.split()[0]: " ".join(text.split()) for text in page.split("\n   hopfkit ")}
    for command, options in options_by_command(installed).items():
        for name, rest in options:
            assert " ".join([name, *rest.replace("`", "").split()]) in sections[command]


def test_bash_completes_commands_options_and_files(installed):
    def offers(*words):
        return sorted(installed("""
            set +euo pipefail; mkdir -p c/sub; cd c; touch 'a b.dde' m.ode m.claims
            . "$prefix/share/bash-completion/completions/hopfkit"
            mapfile -t COMP_WORDS <<<"$words"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _hopfkit hopfkit "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
            for offer in "${COMPREPLY[@]}"; do echo "$offer"; done
            """, words="\n".join(["hopfkit", *words])).splitlines())

    for command, options in options_by_command(installed).items():
        assert command in offers(command[:2])
        assert offers(command, "--") == sorted(["--help", *dict(options)])
    assert offers("analyze", "") == offers("analyze", "--json", "") == ["a b.dde", "m.ode", "sub"]
    assert offers("check", "m.ode", "m") == offers("report", "-o", "m") == ["m.claims", "m.ode"]
    assert offers("analyze", "--script", "=", "m.c") == ["m.claims"]
    assert offers("analyze", "--vary", "") == []


def test_the_package_declares_what_it_needs(shell, package):
    depends = shell('dpkg-deb -f "$package" Depends', package=package)
    declared = set(re.findall(r"(?:^|[,|] )([^\s,]+)", depends))
    needed = shell("""readelf -d "$usr"/bin/* "$usr"/lib*/libhopfkit.so |
                      sed -n 's/.*NEEDED.*\\[\\(.*\\)\\]/\\1/p'""", usr=package.parent / "root/usr")
    for library in set(needed.split()):
        owners = shell('dpkg -S "*/$library" | cut -d: -f1', library=library).split()
        # Debian has several builds of OpenBLAS behind the one package libopenblas0.
        assert any(owner == name or owner.startswith(f"{name}-") for owner in owners
                   for name in declared), library
    assert "gnuplot-nox" in declared and "mpi" not in depends
    assert "Inst hopfkit" in shell('apt-get install --simulate --reinstall "$package"',
                                   package=package)
