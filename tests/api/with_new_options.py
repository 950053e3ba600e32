"""Run by `test_a_new_option_is_one_file`, with its copy of the declarations and the project's root as arguments."""

import contextlib
import importlib.util
import inspect
import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest

COPY, ROOT = sys.argv[1], Path(sys.argv[2])
LEUKEMIA, OUTAGES = (str(ROOT / "data" / "datasets" / f"{name}.csv") for name in ("leukemia", "outage_log"))


class FindTheCopy:
    @staticmethod
    def find_spec(name, path, target=None):
        return importlib.util.spec_from_file_location(name, COPY) if name == "expgof.observations.options" else None


def library():
    import expgof

    for function in (expgof.analyze, expgof.gof_test, expgof.analyze_groups, expgof.fit_models, expgof.fit_groups):
        assert inspect.signature(function).parameters["as_waits"].default is False
        assert "as_waits : bool\n    The values are the waits between events" in inspect.getdoc(function)
    assert "duty_cycle" in expgof.check_model.__doc__ and "as_waits" not in expgof.check_model.__doc__
    waits, sites = np.random.default_rng(0).exponential(size=60), np.arange(60) % 2
    as_times = expgof.analyze(np.r_[0, np.cumsum(waits)], gaps=True)
    assert expgof.analyze(waits, as_waits=True).trend.laplace == as_times.trend.laplace
    assert expgof.analyze(expgof.prepare(waits, as_waits=True), seed=1).trend.laplace == as_times.trend.laplace
    assert expgof.analyze_groups(waits, sites, as_waits=True)[1].mean == pytest.approx(waits[1::2].mean())
    check = expgof.check_model(waits, baseline="exponential", n_resamples=19, duty_cycle=0.5)
    assert check.scale == pytest.approx(waits.mean() / 2)
    for function, values, others, named in [
        (expgof.check_model, waits, {}, "as_waits="),
        (expgof.analyze, waits, {"gaps": True}, "as_waits="),
        (expgof.analyze, waits, {"entry": 0.0}, "entry="),
        (expgof.analyze, -waits, {}, "negative"),
        (expgof.analyze, waits, {"as_waits": "yes"}, "as_waits must be True or False"),
    ]:
        with pytest.raises(expgof.DataError, match=named):
            function(values, **{"as_waits": True, **others})


def command():
    from expgof.cli import main

    def run(*words):
        with contextlib.redirect_stdout(text := io.StringIO()), contextlib.redirect_stderr(text):
            with contextlib.suppress(SystemExit):
                main(words)
            return text.getvalue()

    assert "the values are waits, in order" in run("test", "--help") and "--duty-cycle SHARE" in run("fit", "--help")
    assert "--as-waits" not in run("check-model", "--help")
    plain, new = (json.loads(run("test", LEUKEMIA, "--format", "json", *more)) for more in ([], ["--as-waits"]))
    assert plain["trend"] is None and new["trend"]["findings"]  # the file is sorted
    halved = json.loads(run("test", LEUKEMIA, "--duty-cycle", "0.5", "--format", "json"))
    assert halved["mean"] == pytest.approx(plain["mean"] / 2)
    assert run("check-model", LEUKEMIA, "--as-waits").startswith("Error: A model needs lifetimes, and with --as-waits")
    assert run("test", OUTAGES, "--as-waits").startswith("Error: --as-waits applies to lifetimes")


def app():
    from streamlit.testing.v1 import AppTest

    page = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    page.query_params.update(example="leukemia", duty_cycle="0.5")

    def with_options_open():
        page.session_state["panel:options"] = True
        return page.run()

    with_options_open()
    assert [box.value for box in page.number_input if box.label == "Share of the time in use"] == [0.5]
    mean = np.loadtxt(LEUKEMIA, skiprows=1).mean()
    assert float(page.metric[0].value) == pytest.approx(mean / 2, rel=1e-3)
    next(box for box in page.checkbox if box.label == "The waits are in order").check()
    with_options_open().switch_page("pages/Model_check.py").run()
    assert "with “The waits are in order” these are event times" in page.error[0].value
    page.selectbox(key="widget:example").select("outage_log")
    assert "Share of the time in use" in [box.label for box in with_options_open().number_input]
    assert "The waits are in order" not in [box.label for box in page.checkbox]


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    sys.meta_path.insert(0, FindTheCopy)
    for part in (library, command, app):
        part()
        print(part.__name__)
