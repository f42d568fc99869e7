"""Errors, undecided results, notes and Ctrl-C."""

import pickle
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import hopfkit

DECAY = hopfkit.Model("x' = -k x(t - 1)\nk = 1\nhistory x = 1")
BLOW_UP = hopfkit.Model("x' = x^2\nhistory x = 1")


def test_a_bad_model_gives_the_librarys_message():
    Path("m.dde").write_text("a = 1\nx' = -a*(x\n")
    with pytest.raises(hopfkit.InputError, match=r"(?s)^m.dde:2:.*\^"):
        hopfkit.load("m.dde")
    with pytest.raises(FileNotFoundError):
        hopfkit.load("absent.dde")
    with pytest.raises(ValueError, match="limit"):
        hopfkit.load("/dev/zero")
    with pytest.raises(TypeError, match="hopfkit.load"):
        hopfkit.Model(Path("m.dde"))


def test_a_file_may_be_in_any_encoding():
    Path("m.dde").write_text("x' = θ - x\nθ = 2", encoding="utf-16")
    model = hopfkit.load(Path("m.dde"))
    assert model.roots().equilibria[0].state == {"x": 2}
    assert "\0" not in repr(model)


@pytest.mark.parametrize("options, kind, message", [
    ({"vary": {"q": (0, 1)}}, hopfkit.InputError, "which has k"),
    ({"vary": {"k": (2, 1)}}, hopfkit.InputError, "reversed"),
    ({"vary": {"k": (0, 1, 2)}}, TypeError, r"vary: .*\(low, high\)"),
    ({"vary": {"k": 1}}, TypeError, r"\(low, high\)"),
    ({"set": {"k": 1j}}, TypeError, "set: give a real number"),
    ({"set": {"k": True}}, TypeError, "real number"),
    ({"set": {"k": None}}, TypeError, "real number"),
    ({"set": {"k": float("nan")}}, hopfkit.InputError, "finite"),
    ({"set": "k=1\0 0"}, hopfkit.InputError, "NUL"),
    ({"rescale_time": "no"}, hopfkit.InputError, "takes no value"),
])
def test_bad_options_are_refused(options, kind, message):
    with pytest.raises(kind, match=message):
        DECAY.analyze(**options)


def test_claims_given_in_place_of_their_file_are_pointed_out():
    with pytest.raises(hopfkit.InputError, match="claim="):
        DECAY.check("stable with k = 1")


def test_an_undecided_result_is_raised_but_not_lost():
    with pytest.raises(hopfkit.Undecided, match="blows up") as raised:
        BLOW_UP.simulate(2, every=0.25)
    for run in (raised.value.result, pickle.loads(pickle.dumps(raised.value)).result,
                BLOW_UP.simulate(2, every=0.25, partial=True)):
        assert run["x"][:4] == approx([1, 4 / 3, 2, 4])
        assert "blows up" in run.undecided and "Undecided" in repr(run)
    assert BLOW_UP.simulate(0.5).undecided is None


def test_an_undecided_report_is_saved_and_raised():
    with pytest.raises(hopfkit.Undecided, match="not differentiable"):
        hopfkit.Model("x' = -abs(x) - 2x(t - 1)").report("r.html")
    assert "not differentiable" in Path("r.html").read_text()


def test_a_failing_claim_does_not_hide_an_undecided_one():
    with pytest.raises(hopfkit.Undecided, match="line 2") as raised:
        hopfkit.Model("x' = -abs(x) - 2x(t - 1)").check(claim="equilibrium x = 1.00\nstable")
    assert [claim.verdict for claim in raised.value.result.claims] == ["fails", "undecided"]


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(hopfkit.Note, match="read kx as k x") as caught:
        result = hopfkit.Model("x' = -kx\nk = 1").roots()
    assert caught[0].filename == __file__ and result.notes == [str(caught[0].message)]


# The signal is sent after some processor time, by when the work has surely begun.
ENDLESS = """
import os, signal
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import hopfkit

signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGVTALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
model = hopfkit.load("examples/mackey-glass.dde")
try:
    model.{}
except KeyboardInterrupt as interruption:
    print(interruption.result and interruption.result.undecided)
print(model.roots().equilibria[0].stability)
"""


@pytest.mark.parametrize("call, kept", [
    ("simulate(1e10, every=1e4)", "interrupted at t ="),
    ("chart('tau=0:900,n=8:90', grid=(4000, 4000))", "None"),
    ("cycles('tau=0:100', doublings=5)", ""),
])
def test_ctrl_c_stops_the_work_and_python_goes_on(call, kept):
    done = subprocess.run([sys.executable, "-c", ENDLESS.format(call)], capture_output=True,
                          text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(kept) and done.stdout.endswith("\nunstable\n")


def test_an_interrupted_sweep_keeps_its_members():
    def interrupt(share):
        if share > 0:
            raise KeyboardInterrupt

    with pytest.raises(hopfkit.Interrupted) as raised:
        hopfkit.load("examples/mackey-glass.dde").sweep(
            "tau=0.1:0.3", grid=100000, until=1000, progress=interrupt)
    sweep = raised.value.result
    assert "interrupted" in sweep.undecided
    assert (sweep.regimes[0], sweep.regimes[-1]) == ("equilibrium", "")
    assert sweep.extremes("x")[0] == approx(1)


def test_an_exception_from_another_signal_stops_the_work_too():
    def give_up(*_):
        raise TimeoutError

    usual = signal.signal(signal.SIGALRM, give_up)
    with pytest.raises(TimeoutError):
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        hopfkit.load("examples/mackey-glass.dde").simulate(1e10, every=1e4)
    signal.signal(signal.SIGALRM, usual)
