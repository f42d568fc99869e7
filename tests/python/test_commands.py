"""Each method gives known answers in Python's types, and all that the command gives."""

import ctypes
import dataclasses
import inspect
import itertools
import json
import math
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import hopfkit
from hopfkit._library import library

HUTCHINSON = "x' = r x (1 - x(t - tau))\nr = 1, tau = 1\nhistory x = 0.5"

# Cycles of radius sqrt(mu) and period 2 pi, with the second multiplier exp(-4 pi mu).
NORMAL_FORM = "x' = mu x - y - x(x^2 + y^2)\ny' = x + mu y - y(x^2 + y^2)\nmu = -0.1"


def test_analyze():
    rest = hopfkit.Model(HUTCHINSON).analyze({"tau": (0, 2)}, near={"x": 1}).equilibria[0]
    assert rest.state == {"x": approx(1)}
    assert rest.stable_intervals == [(0, approx(math.pi / 2))]
    [hopf] = rest.hopf
    assert (hopf.omega, hopf.criticality) == (approx(1), "supercritical")
    assert hopf.dlambda == approx(1 / (1 + 1j * math.pi / 2))
    assert repr(hopf).startswith("Hopf(value=1.5708, omega=1, criticality='supercritical'")


def test_what_is_undefined_is_nan():
    [hopf] = hopfkit.Model("x' = -x(t - tau)\ntau = 1").analyze("tau=0:2").hopf
    assert hopf.criticality == "degenerate"
    assert math.isnan(hopf.period_slope)


def test_roots():
    spectrum = hopfkit.Model(HUTCHINSON).roots(6, set={"tau": 2}).equilibria[0]
    assert spectrum.roots.dtype == complex and spectrum.modes.tolist() == [0] * 6
    assert spectrum.roots == approx(-np.exp(-2 * spectrum.roots))
    assert spectrum.unstable == 2


def test_simulate():
    run = hopfkit.Model("x' = -x(t - 1)\ny' = x\nhistory x = 1, y = 0").simulate(1, every=0.25)
    assert run.t.tolist() == [0, 0.25, 0.5, 0.75, 1] and run.positions is None
    assert run["x"] == approx(1 - run.t, abs=1e-8)
    assert run["y"] == approx(run.t - run.t ** 2 / 2)
    with pytest.raises(KeyError, match="x, y"):
        run["z"]


def test_simulate_over_space():
    model = hopfkit.Model("u' = laplace(u)\nv' = -v\ndomain x in [0, pi] neumann\n"
                          "history u = cos(x), v = 2")
    run = model.simulate(1, every=0.5, points=5)
    assert run["u"] == approx(np.outer(np.exp(-run.t), np.cos(run.positions)), abs=1e-7)
    assert run["v"] == approx(np.outer(np.exp(-run.t), [2] * 5))


def test_simulate_an_xppaut_file():
    text = "x'=-x\ninit x=1\naux twice=2*x\naux late=t+1\n@ total=2\ndone"
    run = hopfkit.Model(text, name="decay.ode").simulate()
    assert run.reached == 2
    assert run["twice"] == approx(2 * np.exp(-run.t)) and run.aux["late"] == approx(run.t + 1)


def test_chart():
    chart = hopfkit.Model(HUTCHINSON).chart({"r": (0.5, 2), "tau": (0.5, 2)}, grid=(4, 3))
    [curve] = chart.curves
    assert curve.x * curve.y == approx(math.pi / 2) and curve.omega == approx(curve.x)
    assert curve.state["x"] == approx(1)
    assert (chart.grid.unstable == 2 * (np.outer(chart.grid.x, chart.grid.y) > math.pi / 2)).all()


def test_cycles():
    [branch] = hopfkit.Model(NORMAL_FORM).cycles({"mu": (-0.1, 0.3)}, at=[0.04, 0.25]).branches
    assert branch.periods == approx(2 * math.pi)
    assert branch.extremes("x") == approx(np.outer(np.sqrt(branch.values), [-1, 1]))
    orbit = branch.at[1]
    assert orbit.stable and orbit.multipliers == approx([1, math.exp(-math.pi)])
    assert np.hypot(*orbit.profile.states.values()) == approx(0.5)


def test_certify():
    rest = hopfkit.Model(HUTCHINSON).analyze("tau=0:2", near="x=1", certify=True).equilibria[0]
    low, high = rest.hopf[0].enclosure.value
    assert rest.certified and low <= math.pi / 2 < high < low + 1e-12
    assert repr((low, high)) in repr(rest.hopf[0].enclosure)


def test_check():
    model = hopfkit.Model(HUTCHINSON)
    assert model.check(claim=["hopf tau = 1.571, omega = 1.00", "stable with tau = 1.5"])
    Path("paper.claims").write_text("stable with tau = 1.5\nstable with tau = 2\n")
    verdicts = model.check(Path("paper.claims"), certify=True)
    [failure] = verdicts.failures
    assert not verdicts and failure.line == 2 and failure.proved
    assert failure.witness.root == approx(-np.exp(-2 * failure.witness.root))


SPINNING = "x' = mu x - w y - x(x^2 + y^2)\ny' = w x + mu y - y(x^2 + y^2)\n" \
           "mu = 1, w = 1\nhistory x = 1, y = 0"


def test_sweep():
    model, ranges = hopfkit.Model(SPINNING), {"mu": (-2, 4), "w": (1, 2)}
    sweep = model.sweep(ranges, grid=(3, 2), until=150, output=Path("rows.csv"))
    assert sweep.regimes.tolist() == [["equilibrium"] * 2, ["periodic"] * 2, ["periodic"] * 2]
    assert sweep.periods[1:] == approx(2 * math.pi / sweep.values("w")[1:])
    assert sweep.extremes("x")[1:, :, 1] == approx(np.sqrt(sweep.values("mu")[1:]))
    with pytest.warns(hopfkit.Note, match="taken from the output file"):
        assert model.sweep(ranges, grid=(3, 2), until=150, output="rows.csv").resumed == 6


def test_a_regime_in_doubt_is_marked():
    with pytest.warns(hopfkit.Note, match="doubt"):
        sweep = hopfkit.Model(SPINNING).sweep("w=1:2", grid=2, until=1)
    assert all(regime.endswith("?") for regime in sweep.regimes)


def test_numbers_of_every_type_arrive_exactly():
    model = hopfkit.Model("x' = a - x\na = 1")
    for given, meant in [(0.1 + 0.2, 0.1 + 0.2), (-1e-7, -1e-7), (Fraction(1, 3), 1 / 3),
                         (np.float32(0.1), float(np.float32(0.1))), (np.int64(3), 3),
                         ("pi", math.pi)]:
        assert model.roots(set={"a": given}).equilibria[0].state["x"] == meant


def test_every_command_has_a_method_with_all_its_options(command):
    class Info(ctypes.Structure):
        _fields_ = [("name", ctypes.c_char_p)]

    library.hk_option_of.restype = ctypes.POINTER(Info)
    names = re.findall(r"^  ([a-z]+)  +[A-Z]", command("--help"), re.MULTILINE)
    assert "analyze" in names
    for name in names:
        infos = (library.hk_option_of(name.encode(), ctypes.c_size_t(k)) for k in itertools.count())
        options = {info[0].name.decode().replace("-", "_")
                   for info in itertools.takewhile(bool, infos)}
        keywords = set(inspect.signature(getattr(hopfkit.Model, name)).parameters)
        assert options == keywords - {"self", "partial", "progress", "path"}, name


def assert_holds(mine, theirs):
    """Every field of the JSON is in the result, but for lists of objects that became arrays."""
    if isinstance(mine, hopfkit.cycles.CyclePoint):
        theirs = {key: theirs[key] for key in theirs.keys() - {"kind", "multiplier"}}
        mine = mine.orbit
    if isinstance(mine, hopfkit.chart.Curve):
        assert_holds(mine.x, [point["x"] for point in theirs.pop("points")])
    if dataclasses.is_dataclass(mine):
        for name, value in theirs.items():
            if name in ("roots", "multipliers"):
                value = [row["lambda"] for row in value]
            assert_holds(getattr(mine, "root" if name == "lambda" else name), value)
    elif isinstance(mine, dict):
        assert list(mine) == list(theirs)
        assert_holds(list(mine.values()), list(theirs.values()))
    elif theirs is None:
        assert mine in (None, ()) or mine != mine
    elif isinstance(mine, complex):
        assert [mine.real, mine.imag] == theirs
    elif isinstance(mine, (list, tuple, np.ndarray)):
        for pair in zip(mine, theirs if isinstance(theirs, list) else [theirs], strict=True):
            assert_holds(*pair)
    else:
        assert mine == theirs


@pytest.mark.filterwarnings("ignore::hopfkit.Note")
@pytest.mark.parametrize("name, model, options", [
    ("analyze", "habitat-complexity.dde", {"vary": "c=0.1:0.99", "set": "tau=1.2"}),
    ("analyze", "diseased-predator.dde", {"near": "X=2.8,I=1.8", "unit": "X"}),
    ("roots", "diffusive-epidemic.dde", {"count": 12}),
    ("simulate", "diffusive-epidemic.dde", {"until": 1, "every": 0.5, "points": 4, "tol": 1e-6}),
    ("simulate", "inhibitory-loop.ode", {"until": 2}),
    ("chart", "ratio-dependent.dde", {"vary": "tau1=0:30,tau2=0:30", "grid": "5x4"}),
    ("cycles", "mackey-glass.dde", {"vary": "tau=0:1.4", "at": 1, "mesh": "20x4"}),
    ("analyze", "mackey-glass.dde", {"vary": "tau=0:1", "certify": True}),
    ("check", "migration-predator-prey.dde", {"claims": "examples/migration-predator-prey.claims"}),
    ("sweep", "mackey-glass.dde", {"vary": "tau=0.3:2", "grid": 3, "until": 100}),
])
def test_results_hold_what_the_command_prints(command, name, model, options):
    line = f"{name} examples/{model} " + " ".join(f"--{k} {v}" for k, v in options.items())
    line = line.replace(" True", "")
    result = getattr(hopfkit.load(f"examples/{model}"), name)(**options)
    assert_holds(result, command(f"{line} --json"))
    assert json.loads(result.to_json()) == command(f"{line} --json")
    assert result.to_csv() == command(f"{line} --csv")
    assert name == "simulate" or repr(result) == command(line).rstrip()
