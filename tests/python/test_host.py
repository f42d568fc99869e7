"""The package among threads, processes and locales."""

import gc
import locale
import multiprocessing
import subprocess
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

import hopfkit
from hopfkit._library import library

MODEL = hopfkit.Model("x' = -k x(t - tau)\nk = 1.5, tau = 0.5\nhistory x = 1")


def chart(model, top):
    return model.chart({"k": (0.5, top), "tau": (0.5, 2)}, grid=(9, 9), threads=2)


def test_threads_share_a_model_and_give_blas_its_threads_back():
    library.openblas_set_num_threads(2)
    tops = [1 + k / 4 for k in range(8)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda top: chart(MODEL, top).to_json(), tops))
    assert together == [chart(MODEL, top).to_json() for top in tops]
    assert library.openblas_get_num_threads() == 2


# OpenMP hangs in the child of a thread that has used it.
def test_models_and_results_travel_between_forked_processes():
    here = chart(MODEL, 2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        there = pool.apply_async(chart, (MODEL, 2)).get(120)
    assert repr(there) == repr(here) and there.to_csv() == here.to_csv()
    assert (there.grid.unstable == here.grid.unstable).all()


def test_a_result_is_freed_at_once_and_its_arrays_live_on():
    gc.disable()
    try:
        run = MODEL.simulate(0.5, every=0.25)
        handle, values = weakref.ref(run._run.result), run["x"]
        del run
        assert handle() is None
    finally:
        gc.enable()
    assert values == approx([1, 0.625, 0.25])


@pytest.fixture
def decimal_comma(tmp_path, monkeypatch):
    subprocess.run("localedef -i de_DE -f ISO-8859-1 ./comma".split(), check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    usual = locale.setlocale(locale.LC_NUMERIC)
    yield lambda: locale.setlocale(locale.LC_NUMERIC, "comma")
    locale.setlocale(locale.LC_NUMERIC, usual)


def test_a_decimal_comma_changes_nothing(decimal_comma):
    def everything():
        result = hopfkit.Model("x' = -1.5 x(t - tau)\ntau = 0.5").analyze({"tau": (0.25, 1.75)})
        return repr(result), repr(result.hopf), result.to_json(), result.to_csv()

    usual = everything()
    decimal_comma()
    assert everything() == usual
    assert locale.str(0.5) == "0,5"
