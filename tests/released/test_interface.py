"""A program written against a released version keeps working, and gets the same numbers."""

import importlib
import json
from pathlib import Path

import numpy as np
import pytest

import expgof
from expgof import figures
from tests.released import surface

STORED = Path(__file__).parent / "stored"
RELEASES = {
    path.parent.name: json.loads(path.read_text(encoding="utf-8")) for path in sorted(STORED.glob("*/surface.json"))
}
TIMES = expgof.load_dataset("ball_bearings").iloc[:, 0]


def promised(kind):
    return [(version, name) for version, release in RELEASES.items() for name in release.get(kind, ())]


@pytest.mark.parametrize("version", RELEASES)
def test_names(version):
    for module, names in RELEASES[version]["names"].items():
        assert set(names) <= set(importlib.import_module(module).__all__)


@pytest.mark.parametrize(("version", "name"), promised("signatures"))
def test_arguments_keep_their_order_and_defaults(version, name):
    then, now = RELEASES[version]["signatures"][name], surface.signatures()[name]
    by_place = [argument for argument, keyword_only, _ in then if not keyword_only]
    assert [argument for argument, keyword_only, _ in now if not keyword_only][: len(by_place)] == by_place
    defaults, defaults_then = ({argument: default for argument, _, default in listed} for listed in (now, then))
    assert defaults.keys() >= defaults_then.keys()
    for argument, default in defaults.items():
        assert default == (defaults_then.get(argument) or default), argument
        assert default is not None or argument in defaults_then, f"{argument} is new, and has no default"


@pytest.mark.parametrize("function", [expgof.gof_test, expgof.analyze, expgof.analyze_groups])
def test_data_options(function):
    groups = [["a"] * len(TIMES)] if function is expgof.analyze_groups else []
    usual = {"event": None, "threshold": None, "resolution": "auto", "rounding": None, "gaps": False, "counts": None}
    assert function(TIMES, *groups, **usual).to_dict() == function(TIMES, *groups).to_dict()


@pytest.mark.parametrize("version", RELEASES)
def test_flags(version):
    now = surface.flags()
    for command, flags in RELEASES[version]["flags"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(now[command][flag]), (command, flag)


@pytest.mark.parametrize("name", surface.COMMANDS)
def test_json_keys_and_csv_columns(name):
    keys, columns = surface.json_keys(surface.COMMANDS[name]), surface.csv_columns(surface.COMMANDS[name])
    for release in (release for release in RELEASES.values() if name in release["json"]):
        assert [then for then in release["json"][name] if not any(key.startswith(then) for key in keys)] == []
        assert columns[: len(release["csv"][name])] == release["csv"][name]


def test_results_keep_the_fields_of_0_2():
    now = surface.results()
    lost = {name: set(then) - set(dir(now[name])) for name, then in RELEASES["0.2.0"]["fields"].items()}
    assert {name: fields for name, fields in lost.items() if fields} == {}


def test_results_keep_the_fields_of_0_1():
    analysis, frame = expgof.analyze(TIMES), expgof.load_dataset("ph_weibull")
    offered = [
        (
            analysis.verdict,
            "test n statistic pvalue pvalue_error pvalue_is_bound critical_value reject alpha parameter method notes "
            "to_dict",
        ),
        (
            analysis,
            "n events rate mean rate_interval mean_lower_bound verdict summary departure models trend results skipped "
            "notes unit unsteady adjusted_pvalue sentences to_frame to_dict to_html",
        ),
        (analysis.departure, "direction weibull_shape shape_interval variation largest_gap small"),
        (analysis.models[0], "model parameters aic"),
        (expgof.analyze(np.cumsum(TIMES), gaps=True).trend, "laplace laplace_pvalue correlation correlation_pvalue"),
        (expgof.analyze_groups(TIMES, [0, 1] * 11 + [0]), "summary rejected skipped to_frame to_dict to_html"),
        (expgof.fit_surface("zk", sizes=range(10, 90, 10), n_resamples=1000), "coefficients std_errors range"),
        (
            expgof.check_model(frame.time, frame[["x"]], n_resamples=99),
            "coefficients std_errors hazard_ratios shape shape_error scale scale_error log_likelihood residuals "
            "verdict results skipped failed_refits notes coefficient_table to_frame to_dict",
        ),
        (
            expgof.read_data(surface.DATASETS / "outage_log.csv"),
            "values event counts groups unit notes column source rows resolution log tally",
        ),
    ]
    for result, names in offered:
        assert [name for name in names.split() if not hasattr(result, name)] == []
    assert all(isinstance(note, str) for note in analysis.notes)
    assert expgof.DataError("Why.", "alpha").option == "alpha"


@pytest.mark.parametrize("name", "qq_plot edf_plot histogram ttt_plot hazard_plot residual_life_plot".split())
def test_figures_take_an_analysis(name):
    assert getattr(figures, name)(expgof.analyze(TIMES)).data
