"""How far the power found from pilot data lies from the power against the law that the pilot came from."""

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import draw_sample, pilot_alternative, power

LAWS = ("exponential", "weibull:1.5", "gamma:0.7", "lognormal:0.8", "bathtub:0.5,3")
PILOTS, UNITS = 100, 50


def _from_pilots(law: str, failures: int) -> list[float]:
    pilots = [pilot_alternative(draw_sample(law, failures, seed=seed)) for seed in range(PILOTS)]
    powers = power("combined", pilots, UNITS, n_resamples=400).power
    return [*np.quantile(powers, [0.5, 0.1, 0.9]).tolist(), float(np.mean([bool(p.warnings) for p in pilots]))]


def study() -> tuple[str, list[str]]:
    rows = []
    for law in LAWS:
        row = [f"`{law}`", points(power("combined", law, UNITS).power.item(), 0)]
        for failures in (30, 300):
            found = piece(f"pilots {law} {failures}", _from_pilots, law, failures)
            row.append("{} ({} to {}); {}% warned".format(*(points(share, 0) for share in found)))
        rows.append(row)
    return markdown(["True law", "Its power", "From a pilot of 30", "From a pilot of 300"], rows), []
