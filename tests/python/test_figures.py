"""Figures and reports, as files and inline."""

import html
import os
import pickle
from pathlib import Path

import pytest

import hopfkit

MODEL = hopfkit.Model("x' = -y(t - tau)\ny' = x - y\ntau = 0.5\nhistory x = 1, y = 0", "a<b>.dde")


def test_a_figure_is_the_commands(command):
    command("simulate examples/ratio-dependent.dde --until 9 --figure phase --plot theirs.svg")
    model = hopfkit.load("examples/ratio-dependent.dde")
    model.simulate(9).plot("later.svg", kind="phase")
    model.simulate(9, figure="phase").plot().save(Path("at-once.svg"), script="f.gp")
    pickle.loads(pickle.dumps(model.simulate(9, figure="phase"))).plot("unpickled.svg")
    assert len({path.read_text() for path in Path().glob("*.svg")}) == 1
    assert len(list(Path().glob("*.svg"))) == 4 and "plot" in Path("f.gp").read_text()


def test_figure_saves_a_second_run():
    result = MODEL.roots(figure=True)
    assert result.plot()._run is result._run


def test_a_notebook_gets_a_png():
    image, _ = MODEL.analyze().plot()._repr_png_()
    assert image.startswith(b"\x89PNG") and b"IEND" in image[-8:]


def test_a_notebook_gets_the_report_in_a_frame():
    frame = MODEL.report("r.html", vary="tau=0:0.6")._repr_html_()
    assert html.unescape(frame.split('"')[1]) == Path("r.html").read_text()
    assert frame.count("<") == 2


def test_what_cannot_be_written_is_an_error(monkeypatch):
    result = MODEL.roots()
    with pytest.raises(hopfkit.InputError, match=".png, .svg or .pdf"):
        result.plot("f.jpg")
    with pytest.raises(hopfkit.OutputError, match="absent/r.html"):
        MODEL.report("absent/r.html")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(OSError, match="gnuplot"):
        result.plot("f.png")
    assert os.listdir() == ["examples"]
