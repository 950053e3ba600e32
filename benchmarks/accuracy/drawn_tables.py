"""Tables drawn at random: a truth, a layout, names and bystander columns. ``tables.py`` scores their reading.

Names are telling, neutral or misleading, in five languages. Most telling names are unknown to the reader, and so are a
fifth of the bystanders' names.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.data import Data
from expgof.core.seeds import stream

TELLING = {
    "time": "hours|days|months|weeks|life|Laufzeit|durée|tiempo|tempo|tenure|lenfol|km",
    "flag": "arrest|churn|cancelled|leak|surv|status|failed|cens|Bruch|rechute|baja|guasto|relapse|d|fstat|closed",
    "entry": "age_in|t0|first_seen|Eintritt|début|edad_inicial|at_purchase|enter|ingresso",
    "upper": "next_visit|R|found_bad|bis|avant|hasta|t_hi",
    "count": "n|number|bulbs|Stück|nombre|piezas|hits|wt|cases",
    "failed": "returned|cracked|deaths|Ausfälle|cassés|rotos|d|leaking|guasti",
    "removed": "withdrawn|scrapped|entnommen|retirés|bajas|w|sold",
    "inspected": "checked|tested|geprüft|examinés|revisados|n|wheels",
    "at_risk": "at_risk|n_start|Bestand|en_service|expuestos|l",
    "id": "truck|rig|Anlage|four|grúa|unit|press",
}
MISLEADING = {"flag": "group|type|treatment|class", "entry": "weight|level", "count": "size|score", "id": "batch|line"}
"""These go only with layouts whose values can tell, as a flag piled at the end of a study does."""
_LABELS = (("1", "0"),) * 6 + (("yes", "no"), ("TRUE", "FALSE"), ("failed", "running"), ("ja", "nein"), ("2", "1"))

Rng = np.random.Generator
_BYSTANDERS: tuple[tuple[str, str, Callable[[Rng, int], Any]], ...] = (
    ("sex|Geschlecht|sexe|sexo", "handed", lambda rng, n: rng.choice(["M", "F"], n)),
    ("male|treatment|smoker|Gruppe|traitement|fumador|coated", "ulcer|fin|x3", lambda rng, n: rng.integers(0, 2, n)),
    ("sex|arm|group|shift|gruppo", "im|kind", lambda rng, n: rng.integers(1, 3, n)),
    ("treated|smoker|Raucher|urban", "prior", lambda rng, n: rng.choice(["yes", "no"], n)),
    ("site|region|Standort|supplier", "owner", lambda rng, n: rng.choice(["north", "south", "east"], n)),
    ("stage|grade|Schicht|lote", "ecog", lambda rng, n: rng.integers(1, 5, n)),
    ("age|Alter|âge|edad|età", "karno", lambda rng, n: rng.integers(25, 85, n)),
    ("weight|temperature|Spannung|poids|peso", "hgb|z", lambda rng, n: rng.normal(70, 12, n).round(1)),
    ("dose|load|price", "bili", lambda rng, n: rng.lognormal(0, 1, n).round(2)),
    ("id|serial|Nr", "pid", lambda rng, n: 100 + np.arange(n)),
    ("model|Typ", "lab", lambda rng, n: np.full(n, "A")),
)


@dataclass
class Drawn:
    rng: Rng
    style: str
    columns: dict[str, Any] = field(default_factory=dict)
    told: dict[str, Any] = field(default_factory=dict)
    """The options that give the true reading. A newcomer gives only ``column``."""
    truth: Data = field(default_factory=lambda: Data(np.zeros(0)))
    bystanders: int = 4
    """The most that this layout has."""

    def pick(self, names: str) -> str:
        return str(self.rng.choice([name for name in names.split("|") if name not in self.columns] or ["other"]))

    def add(self, role: str, values: Any, *, can_mislead: bool = False) -> str:
        if self.style == "misleading" and can_mislead and role in MISLEADING:
            name = self.pick(MISLEADING[role])
        else:
            name = self.pick("a|b|c|v1|v2|v3|v4|x|y" if self.style == "neutral" else TELLING[role])
        self.columns[name] = values
        self.told["column" if role == "time" else "event" if role == "flag" else role] = name
        return name

    def add_flag(self, event: Any, *, can_mislead: bool = False) -> None:
        seen, running = _LABELS[self.rng.integers(len(_LABELS))]
        self.add("flag", np.where(event, seen, running), can_mislead=can_mislead)
        self.told["event_value"] = [seen]

    def size(self) -> int:
        return int(np.exp(self.rng.uniform(np.log(20), np.log(400))))

    def scale(self) -> float:
        return float(self.rng.choice([10, 20, 50, 100, 200, 500, 1000, 2000]))

    def lives(self, n: int, scale: float) -> FloatArray:
        shape = self.rng.choice([1, 1, 1, 0.7, 1.5, 2.5])
        return self.written(scale * self.rng.weibull(shape, n), scale)

    def written(self, values: Any, scale: float) -> FloatArray:
        digits = 0 if scale >= 200 else 2
        return np.asarray(np.maximum(np.round(values, digits), 10.0**-digits))


def plain(d: Drawn) -> None:
    lives = d.lives(d.size(), d.scale())
    lives = np.sort(lives) if d.rng.random() < 0.15 else lives
    d.add("time", lives)
    d.truth = Data(lives)


def _censored(d: Drawn, n: int, scale: float, stopped: bool) -> tuple[FloatArray, Any]:
    lives = d.lives(n, scale)
    ends = (
        np.full(n, scale * d.rng.choice([0.5, 1, 1.5])) if stopped else d.written(d.rng.uniform(0, 3 * scale, n), scale)
    )
    return np.minimum(lives, ends), lives < ends


def flag(d: Drawn) -> None:
    stopped = bool(d.rng.random() < 0.5)
    times, event = _censored(d, d.size(), d.scale(), stopped)
    d.add("time", times)
    d.add_flag(event, can_mislead=stopped)
    d.truth = Data(times, event)


def two_endpoints(d: Drawn) -> None:
    n, scale = d.size(), d.scale()
    last, died = _censored(d, n, scale, False)
    first = d.lives(n, scale)
    first, relapsed = np.minimum(first, last), first < last
    families = [
        ("t1", "d1", "t2", "d2"),
        ("leak_days", "leak", "scrap_days", "failed"),
        ("ptime", "pstat", "futime", "death"),
    ]
    names = ("a", "b", "c", "e") if d.style == "neutral" else families[d.rng.integers(3)]
    d.columns = dict(zip(names, (first, relapsed.astype(int), last, died.astype(int)), strict=True))
    which = int(d.rng.integers(2))
    d.told = {"column": names[2 * which], "event": names[2 * which + 1]}
    d.truth = Data(*((first, relapsed), (last, died))[which])


def late_entry(d: Drawn) -> None:
    n, scale = d.size(), d.scale()
    entry = d.written(d.rng.uniform(d.rng.choice([0, 1]), 2, n) * scale, scale)
    lived, event = _censored(d, n, scale, bool(d.rng.random() < 0.5))
    times = (entry + lived).round(2)
    d.add("entry", entry, can_mislead=n > 60)
    d.add("time", times)
    if d.rng.random() < 0.8:
        d.add_flag(event)
    d.truth = Data(times, event if "event" in d.told else None, entry=entry)


def intervals(d: Drawn) -> None:
    n, scale = d.size(), d.scale()
    visits = d.written(np.cumsum(d.rng.uniform(0.1, 0.6, (n if d.rng.random() < 0.5 else 1, 6)), axis=1) * scale, scale)
    visits = np.broadcast_to(np.c_[np.zeros(len(visits)), visits, np.full(len(visits), np.inf)], (n, 8))
    after = (visits < d.lives(n, scale)[:, None]).sum(axis=1)
    lower, upper = visits[np.arange(n), after - 1], visits[np.arange(n), after]
    d.add("time", lower)
    d.add("upper", np.where(np.isfinite(upper), upper, np.nan))
    d.truth = Data(lower, upper=upper)


def quantities(d: Drawn) -> None:
    """A reliability sheet: single failures, and suspensions in batches."""
    times, event = _censored(d, d.size() // 4 + 10, d.scale(), False)
    counts = np.where(event, d.rng.geometric(0.85, len(times)), 1 + d.rng.geometric(0.1, len(times)))
    d.add("time", times)
    d.add_flag(event)
    d.add("count", counts, can_mislead=len(times) > 40)
    d.truth, d.bystanders = Data(times, event, counts), 2


def histogram(d: Drawn) -> None:
    scale = d.scale()
    edges = np.arange(d.rng.integers(8, 25) + 1) * scale * d.rng.choice([0.2, 0.25, 0.5])
    counts = np.histogram(d.rng.exponential(scale, 5 * d.size()), edges)[0]
    bins = str(d.rng.choice(["centre", "start", "end"]))
    d.add("time", {"centre": (edges[1:] + edges[:-1]) / 2, "start": edges[:-1], "end": edges[1:]}[bins])
    d.add("count", counts)
    d.told["bins"] = bins
    d.truth, d.bystanders = Data(edges[:-1], counts=counts, upper=edges[1:]), 0


def _looks(d: Drawn, scale: float) -> FloatArray:
    even = np.arange(1, d.rng.integers(5, 13)) * 0.2
    return np.asarray(scale * (even if d.rng.random() < 0.5 else np.array([0.1, 0.2, 0.5, 1, 1.5, 2, 3]))).round(6)


def life_table(d: Drawn) -> None:
    scale, units = d.scale(), 3 * d.size()
    ages = _looks(d, scale)
    form = str(d.rng.choice(["removed", "at_risk", "both", "units"]))
    failed, removed, at_risk = np.zeros((3, len(ages)), int)
    left, shape = units, d.rng.choice([1, 1.5])
    for row, hazard in enumerate(np.diff((np.r_[0, ages] / scale) ** shape)):
        at_risk[row], failed[row] = left, d.rng.binomial(left, -np.expm1(-hazard))
        share = 1 if row == len(ages) - 1 else 0 if form == "units" else 0.06
        removed[row] = d.rng.binomial(left - failed[row], share)
        left -= failed[row] + removed[row]
    d.add("time", ages)
    if form in ("at_risk", "both"):
        d.add("at_risk", at_risk)
    d.add("failed", failed)
    if form in ("removed", "both"):
        d.add("removed", removed)
    d.told |= {"units": units} if form == "units" else {}
    upper = np.r_[ages, np.full(len(ages), np.inf)]
    d.truth, d.bystanders = Data(np.r_[0, ages[:-1], ages], counts=np.r_[failed, removed], upper=upper), 0


def one_look(d: Drawn) -> None:
    scale = d.scale()
    ages = _looks(d, scale)
    inspected = d.rng.integers(10, 80, len(ages))
    failed = d.rng.binomial(inspected, -np.expm1(-ages / scale / 1.5))
    d.add("time", ages)
    d.add("inspected", inspected)
    d.add("failed", failed)
    upper = np.r_[ages, np.full(len(ages), np.inf)]
    d.truth, d.bystanders = Data(np.r_[0 * ages, ages], counts=np.r_[failed, inspected - failed], upper=upper), 0


def fleet(d: Drawn) -> None:
    scale, sizes = d.scale(), d.rng.integers(3, 12, d.rng.integers(4, 15))
    ages = np.concatenate([np.cumsum(d.written(d.rng.exponential(scale, size), scale)) for size in sizes]).round(2)
    ids = np.repeat([f"K{number}" for number in range(len(sizes))], sizes)
    d.add("id", ids, can_mislead=len(ages) > 60)
    d.add("time", ages)
    d.told["gaps"] = True
    d.truth, d.bystanders = Data(ages, ids=ids.astype(object), gaps=True), 1


def blank_while_running(d: Drawn) -> None:
    times, event = _censored(d, d.size(), d.scale(), True)
    d.add("time", np.where(event, times, np.nan))
    d.add_flag(event, can_mislead=True)
    d.told["until"] = float(times.max())
    d.truth = Data(times, event)


LAYOUTS = {
    layout.__name__: layout
    for layout in (
        plain,
        flag,
        two_endpoints,
        late_entry,
        intervals,
        quantities,
        histogram,
        life_table,
        one_look,
        fleet,
        blank_while_running,
    )
}


def draw(layout: str, seed: int) -> tuple[Drawn, bytes]:
    """The table as a file. Its own columns keep their order, or in a third of the tables all are shuffled."""
    rng = stream(seed, "tables", layout)
    d = Drawn(rng, str(rng.choice(["telling", "neutral", "misleading"], p=[0.6, 0.25, 0.15])))
    LAYOUTS[layout](d)
    order, n = list(d.columns), len(next(iter(d.columns.values())))
    for kind in rng.permutation(len(_BYSTANDERS))[: rng.integers(layout == "plain", d.bystanders + 1)]:
        familiar, other, values = _BYSTANDERS[kind]
        name = d.pick(familiar if rng.random() < 0.8 else other)
        d.columns[name] = values(rng, n)
        order.insert(0 if rng.random() < 0.5 else len(order), name)
    frame = pd.DataFrame(d.columns)[list(rng.permutation(order)) if rng.random() < 1 / 3 else order]
    return d, frame.to_csv(index=False, float_format="%.10g").encode()
