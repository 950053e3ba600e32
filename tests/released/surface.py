"""What a user's program can see of expgof, as plain values.

`stored/VERSION/surface.json` was written by `python -m tests.released.record` under that version: 0.1.0 is commit
c75ced8, and 0.2.0 is 462c089. Never regenerate one: it is the promise.
"""

import argparse
import contextlib
import inspect
import io
import json
from pathlib import Path

import numpy as np

import expgof
from expgof import figures
from expgof.cli import build_parser, main

DATASETS = Path(expgof.__file__).parent.parent / "data" / "datasets"
COMMANDS = {
    "test": "test ball_bearings.csv",
    "test a log": "test outage_log.csv",
    "test groups": "test remission.csv --column weeks --event relapse --by arm",
    "check-model": "check-model ph_weibull.csv --time time --covariates x --n-resamples 99",
    "power": "power --tests ks --alternatives weibull:1.5 --n 20 --n-resamples 100",
    "preset": "power --preset madukaife --n-resamples 20 --workers 1",
    "list": "list",
    "alternatives": "list --alternatives",
    "test intervals": "test cracks.csv",
    "test a fleet": "test valve_seats.csv --id id --event status",
    "test rounded": "test rounded_repairs.csv",
    "fit": "fit ball_bearings.csv --ages 50 --n-resamples 19",
    "fit groups": "fit remission.csv --column weeks --event relapse --by arm --models weibull --n-resamples 19",
    "surface-ranges": "surface-ranges za 20-60 --n-resamples 1000",
}


def signatures():
    found = {}
    for module in (expgof, figures):
        for name in module.__all__:
            if inspect.isfunction(function := getattr(module, name)) or name == "Data":
                found[f"{module.__name__}.{name}"] = [
                    [p.name, p.kind == p.KEYWORD_ONLY, None if p.default is p.empty else repr(p.default)]
                    for p in inspect.signature(function).parameters.values()
                    if p.kind != p.VAR_KEYWORD
                ]
    return found


def flags():
    (commands,) = (action for action in build_parser()._actions if isinstance(action, argparse._SubParsersAction))
    return {
        name: {
            flag: sorted(map(str, action.choices or [])) for action in parser._actions for flag in action.option_strings
        }
        for name, parser in commands.choices.items()
    }


def output(command, form):
    words = [str(DATASETS / word) if word.endswith(".csv") else word for word in command.split()]
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        assert main([*words, "--format", form]) == 0
    return printed.getvalue()


def _paths(value, prefix=""):
    if isinstance(value, dict):
        return {path for key, item in value.items() for path in _paths(item, f"{prefix}/{key}")} or {prefix}
    if isinstance(value, list):
        return {path for item in value for path in _paths(item, f"{prefix}[]")} or {prefix}
    return {prefix}


def json_keys(command):
    return sorted(_paths(json.loads(output(command, "json"))))


def csv_columns(command):
    return output(command, "csv").splitlines()[0].split(",")


def _tested(result):
    return [result.n, result.statistic, result.pvalue]


def _analysed(data, tests=None, added_since=(), **options):
    analysis = expgof.analyze(data, tests, **options)
    named = [result for test, result in analysis.results.items() if test not in added_since]
    results = [number for result in (analysis.verdict, *named) for number in _tested(result)]
    return [analysis.n, analysis.events, analysis.rate, *analysis.rate_interval, analysis.mean_lower_bound, *results]


def _column(name):
    return expgof.load_dataset(name).iloc[:, 0]


def _model():
    frame = expgof.load_dataset("ph_weibull")
    check = expgof.check_model(frame.time, frame[["x"]], n_resamples=199)
    return [*check.coefficients, *check.std_errors, check.shape, check.scale, check.log_likelihood]


def results():
    """One of each type that a program can get hold of."""
    times, frame = _column("ball_bearings"), expgof.load_dataset("ph_weibull")
    analysis, fits = expgof.analyze(times), expgof.fit_models(times, "weibull", n_resamples=19)
    log = expgof.read_data(DATASETS / "outage_log.csv")
    return {
        "Analysis": analysis,
        "Result": analysis.verdict,
        "Departure": analysis.departure,
        "Note": analysis.notes[0],
        "Analysis.models": analysis.models[0],
        "Analysis.quoted": analysis.quoted,
        "Analysis.trend": expgof.analyze(log).trend,
        "ModelFits": fits,
        "ModelFit": fits["weibull"],
        "Estimate": fits["weibull"].mean,
        "GroupAnalysis": expgof.analyze_groups(times, [0, 1] * 11 + [0]),
        "ModelCheck": expgof.check_model(frame.time, frame[["x"]], n_resamples=19),
        "Surface": expgof.fit_surface("zk", sizes=range(10, 90, 10), n_resamples=1000),
        "Data": log,
        "DataError": expgof.DataError("Why.", "alpha"),
    }


def fields(result):
    inherited = dir(str) + dir(ValueError)
    return [name for name in dir(result) if not name.startswith("_") and name not in inherited]


_LIVES = -np.log(np.arange(1, 301) ** 2 * 2**0.5 % 1)
NUMBERS = {
    **{
        name: lambda name=name: _analysed(_column(name))
        for name in ("aircon_7913", "aircon_30", "ball_bearings", "bank_waiting", "blood_cancer", "leukemia")
    },
    "every test": lambda: _analysed(_column("leukemia"), "all", added_since=["pearson"]),
    "simulated": lambda: _analysed(_LIVES[:40], ["ad", "henze:2", "henze:auto"], method="simulate", seed=3),
    "censored": lambda: _analysed(np.minimum(_LIVES, 1.3), event=_LIVES < 1.3),
    "counts": lambda: _analysed(
        np.minimum(_LIVES[:30], 1.3), event=_LIVES[:30] < 1.3, counts=1 + 3 * (_LIVES[:30] > 1.3)
    ),
    "threshold": lambda: _analysed(_LIVES, threshold=0.4),
    "unknown origin": lambda: _analysed(_LIVES + 2, threshold="min"),
    "gaps": lambda: _analysed(np.cumsum(_LIVES), gaps=True),
    "rounded down": lambda: _tested(expgof.gof_test(np.floor(5 * _LIVES[:80]), rounding="down")),
    "critical values": lambda: [
        *(expgof.critical_value(test, n) for test in ("combined", "za", "ks") for n in (10, 83, 4000)),
        *expgof.critical_value("gini", 30),
        expgof.critical_value("zk", 20, method="munir"),
    ],
    "power": lambda: expgof.power(["ks", "combined"], ["weibull:1.5", "uniform"], 20, n_resamples=500).power.tolist(),
    "model": _model,
}
