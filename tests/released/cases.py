"""Data of every kind, and the numbers that each public function gives on them.

The lives are fixed sequences and not random draws, so they do not depend on NumPy's generators.
"""

import math
from functools import partial

import numpy as np
import pandas as pd

import expgof

LOOKS = np.array([0.1, 0.25, 0.5, 1, 1.5, 2.5])


def uniforms(n, root=2):
    """Irregular values in (0, 1). Each root that is no square gives an unrelated sequence."""
    return np.arange(1, n + 1) ** 2 * math.sqrt(root) % 1


def weibull(n, shape=1.0, root=2):
    return (-np.log(uniforms(n, root))) ** (1 / shape)


def _censored(lives, ends):
    return np.minimum(lives, ends), {"event": lives <= ends}


def _inspected(lives, looks):
    passed = np.broadcast_to(looks, (len(lives), looks.shape[-1])) < lives[:, None]
    return np.where(passed, looks, 0).max(axis=1), {"upper": np.where(passed, np.inf, looks).min(axis=1)}


def _entered(lives):
    entry = 0.6 * uniforms(len(lives), 3)
    lives, entry = lives[lives > entry], entry[lives > entry]
    return np.minimum(lives, entry + 1.5), {"event": lives <= entry + 1.5, "entry": entry}


def _whole(record, step, **more):
    """The same record, with every age in completed steps."""
    values, options = record
    entry = {"entry": np.floor(options["entry"] / step)} if "entry" in options else {}
    return np.floor(values / step), {**options, **entry, **more}


def _warranty(lives):
    months = np.ceil(12 * uniforms(len(lives), 3))
    failed = 12 * lives <= months
    return np.where(failed, np.ceil(12 * lives), months), {"event": failed, "rounding": "up", "censoring": "exact"}


def _table(lives):
    lower, options = _inspected(lives, LOOKS)
    rows, counts = np.unique(np.c_[lower, options["upper"]], axis=0, return_counts=True)
    return rows[:, 0], {"upper": rows[:, 1], "counts": 1000 * counts}


def _own_cutoffs(lives):
    cutoff = 1 + 2 * uniforms(len(lives), 3)
    return lives[lives < cutoff], {"cutoff": cutoff[lives < cutoff]}


def _drop_outs(lives):
    return _censored(lives, 2 * weibull(len(lives), root=3))


RECORDINGS = {
    "exact": lambda x: (x, {}),
    "stopped": lambda x: _censored(x, 1.1),
    "drop-outs": _drop_outs,
    "late entry": _entered,
    "cutoff": lambda x: (x[x < 1.5], {"cutoff": 1.5}),
    "own cutoffs": _own_cutoffs,
    "six inspections": lambda x: _inspected(x, LOOKS),
    "own inspections": lambda x: _inspected(x, (0.1 + uniforms(6 * len(x), 3).reshape(-1, 6) / 2).cumsum(axis=1)),
    "one inspection": lambda x: _inspected(x, np.ceil(8 * uniforms(len(x), 3))[:, None] / 4),
    "counted classes": _table,
    "fine rounding": lambda x: (np.rint(40 * x) + 1, {"rounding": "up"}),
    "rounded down": lambda x: _whole((x, {}), 0.2, rounding="down"),
    "direction open": lambda x: _whole((x, {}), 0.2),
    "rounded drop-outs": lambda x: _whole(_drop_outs(x), 0.25, rounding="down"),
    "rounded entry": lambda x: _whole(_entered(x), 0.1, rounding="down"),
    "warranty": _warranty,
    "heaped": lambda x: (np.where(uniforms(len(x), 3) < 0.5, 10 * np.rint(2.5 * x), np.rint(25 * x)), {}),
    "two figures": lambda x: (np.array([float(f"{130 * life:.2g}") for life in x]), {}),
    "threshold": lambda x: (x, {"threshold": 0.3}),
    "unknown origin": lambda x: (x + 2, {"threshold": "min"}),
}


def _stamps(hours, step):
    return pd.Series((pd.Timestamp("2024-03-04") + pd.to_timedelta(hours, unit="h")).floor(step))


def _fleet():
    ends, machine = 300 + 1400 * uniforms(12, 3), np.arange(96) % 12
    ages, event = np.r_[uniforms(96) * ends[machine], ends], np.arange(108) < 96
    return ages, {"ids": np.r_[machine, np.arange(12)], "event": event}


LOGS = {
    "steady": lambda: (np.cumsum(weibull(80)), {"gaps": True}),
    "speeding up": lambda: (np.cumsum(weibull(80)) ** 0.6, {"gaps": True}),
    "window": lambda: (100 * uniforms(50), {"window": (0, 110)}),
    "coarse clock": lambda: (np.floor(2 * np.cumsum(weibull(150))), {"gaps": True}),
    "timestamps": lambda: (_stamps(2.5 * np.cumsum(weibull(300)), "min"), {}),
    "dates": lambda: (_stamps(8 * np.cumsum(weibull(200)), "D"), {}),
    "fleet": _fleet,
}

_NAMED = ("method", "direction", "findings", "model", "best")


def leaves(value, path=""):
    """Each number and decision in a result's dictionary, by its path. Sentences are left out: they may improve."""
    if isinstance(value, dict):
        return {place: leaf for key, item in value.items() for place, leaf in leaves(item, f"{path}/{key}").items()}
    if isinstance(value, list | tuple):
        return leaves(dict(enumerate(value)), path)
    worded = isinstance(value, str) and not set(path.split("/")) & set(_NAMED)
    return {} if worded or "/warnings/" in path else {path: value}


def _record(recording, n, shape):
    return RECORDINGS[recording](weibull(n, shape))


def _analysis(record):
    values, options = record()
    analysis = expgof.analyze(values, ["ad", "gini"], n_resamples=499, **options)
    quoted = analysis.quoted.numbers if analysis.verdict.reject and not analysis.unsteady else {}
    return {**analysis.to_dict(), "quoted": {quantity.key: found.to_dict() for quantity, found in quoted.items()}}


def _fits(record):
    values, options = record()
    tests = [] if "counts" in options else ["ad"]  # a named test would refit 90,000 units, one by one
    return expgof.fit_models(values, tests=tests, n_resamples=49, ages=float(np.median(values)), **options).to_dict()


def _groups(record):
    values, options = record()
    return expgof.analyze_groups(values, np.arange(len(values)) % 3, [], n_resamples=299, **options).to_dict()


def _model(record):
    values, options = record()
    covariates = {"load": uniforms(len(values), 5), "site": np.array(["a", "b"])[np.arange(len(values)) % 2]}
    return expgof.check_model(values, covariates, tests=["ad"], n_resamples=49, **options).to_dict()


def _studies():
    recorded = {"n_resamples": 40, "censor_at": 1.5, "resolution": 0.2}
    surface = expgof.fit_surface("zk", sizes=range(20, 100, 10), n_resamples=1000)
    return {
        "power": expgof.power(["combined", "ad"], "weibull:1.5", 40, **recorded).power.tolist(),
        "sample size": expgof.sample_size("gini", "weibull:2"),
        "surface": surface.coefficients.tolist(),
        "ranges": expgof.surface_ranges("za", (20, 60), n_resamples=1000)["size"].tolist(),
    }


_NO_MODEL_CHECK = ("own inspections", "one inspection", "counted classes", "threshold", "unknown origin")
CASES = {
    **{
        f"analyze: {name}, {n} of shape {shape}": partial(_analysis, partial(_record, name, n, shape))
        for name in RECORDINGS
        for n, shape in ((70, 1), (70, 1.7), (3000, 1))
    },
    **{f"analyze: log, {name}": partial(_analysis, log) for name, log in LOGS.items()},
    **{f"fit_models: {name}": partial(_fits, partial(_record, name, 90, 1.4)) for name in RECORDINGS},
    "fit_models: many": partial(_fits, partial(_record, "drop-outs", 2500, 1.4)),
    "fit_models: three failures": partial(_fits, lambda: _censored(weibull(30), 0.1)),
    **{
        f"analyze_groups: {name}": partial(_groups, partial(_record, name, 120, 1))
        for name in RECORDINGS
        if name != "counted classes"
    },
    **{
        f"check_model: {name}": partial(_model, partial(_record, name, 90, 1.4))
        for name in RECORDINGS
        if name not in _NO_MODEL_CHECK
    },
    "studies": _studies,
}
