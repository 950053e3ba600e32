"""The example data sets, and the papers' published figures."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pandas as pd

from expgof.core.errors import unknown_name
from expgof.core.resources import DATA


@dataclass(frozen=True)
class Dataset:
    title: str
    source: str
    reading: dict[str, Any] = field(default_factory=dict)
    """The reading options that give its intended meaning."""
    covariates: tuple[str, ...] = ()
    unit: str | None = None
    """Where the column's name does not tell it."""


_MEEKER = "Meeker and Escobar (1998), Statistical Methods for Reliability Data; from R's survival package"
_SIMULATED = "Simulated for expgof"
DATASETS = {
    "aircon_7913": Dataset("Air-conditioning failures, aircraft 7913", "Munir (2025), Table 7"),
    "aircon_30": Dataset("Air-conditioning failures, 30 intervals", "Smuts et al. (2019), Table 7"),
    "ball_bearings": Dataset("Ball-bearing lives", "Munir (2025), Table 7", unit="million revolutions"),
    "bank_waiting": Dataset("Waiting times at a bank", "Smuts et al. (2019), Table 8"),
    "blood_cancer": Dataset("Blood-cancer survival", "Munir (2025), Table 7"),
    "leukemia": Dataset("Leukemia survival", "Allison et al. (2017), Table 4"),
    "tool_life": Dataset("Tool lives", "Khalili et al. (2019), Table 9"),
    "precipitation": Dataset("Yearly precipitation", "Khalili et al. (2019), Table 11"),
    "remission": Dataset(
        "Censored: weeks of remission in two arms",
        "Freireich et al. (1963), Blood 21, 699–716",
        {"column": "weeks", "event": "relapse"},
        ("arm",),
    ),
    "cracks": Dataset(
        "Inspected: turbine parts found cracked",
        _MEEKER,
        {"column": "lower", "upper": "upper", "count": "count"},
        unit="days",
    ),
    "valve_seats": Dataset(
        "Fleet: valve seats replaced on 41 engines",
        _MEEKER,
        {"column": "time", "id": "id", "event": "status"},
        unit="days",
    ),
    "rounded_repairs": Dataset("Rounded: repair times in whole hours (simulated)", _SIMULATED),
    "early_failures": Dataset("Pumps with early failures (simulated)", _SIMULATED),
    "dwell_times": Dataset("Two populations: dwell times of a channel (simulated)", _SIMULATED, unit="ms"),
    "decay_times": Dataset(
        "Background: decay times in a window (simulated)", _SIMULATED, {"column": "time", "cutoff": "cutoff"}, unit="µs"
    ),
    "weak_batch": Dataset(
        "Weak batch: boards on a life test (simulated)", _SIMULATED, {"column": "hours", "event": "failed"}
    ),
    "outage_log": Dataset("Event log: outages that speed up (simulated)", _SIMULATED),
    "ph_weibull": Dataset(
        "Covariate: Weibull lives (simulated)", "Smuts et al. (2019), Table 9", {"column": "time"}, ("x",)
    ),
    "ph_lognormal": Dataset(
        "Covariate: lognormal lives (simulated)", "Smuts et al. (2019), Table 10", {"column": "time"}, ("x",)
    ),
}


def dataset_bytes(name: str) -> bytes:
    return (DATA / "datasets" / f"{name}.csv").read_bytes()


def load_dataset(name: str) -> pd.DataFrame:
    """Load an example data set.

    Parameters
    ----------
    name : str
        Such as "leukemia", "cracks" or "valve_seats". An unknown name gets the nearest known ones.

    Returns
    -------
    DataFrame
        Its title and source are in ``attrs``.

    Examples
    --------
    >>> load_dataset("leukemia").shape
    (43, 1)
    """
    key = str(name).strip().lower()
    if key not in DATASETS:
        raise unknown_name("data set", str(name), DATASETS)
    frame = pd.read_csv(DATA / "datasets" / f"{key}.csv", parse_dates=["time"] if key == "outage_log" else False)
    frame.attrs.update(title=DATASETS[key].title, source=DATASETS[key].source)
    return frame


@cache
def published(name: str) -> pd.DataFrame:
    """A table of data/published. It is shared, so leave it unchanged."""
    return pd.read_csv(DATA / "published" / f"{name}.csv")
