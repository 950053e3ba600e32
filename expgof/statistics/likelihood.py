"""Tests of the exponential within the Weibull family."""

from expgof.arrays import FloatArray, dot, total
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register

FAMILY = "Weibull likelihood"


@register(
    "Cox–Oakes",
    FAMILY,
    formula=r"n + \sum_j (1-Y_j)\log Y_j",
    source="Cox and Oakes (1984)",
    detects="Weibull and gamma shapes: a hazard that rises (large values) or falls (small values).",
    tail="both",
    papers=("allison", "madukaife"),
    caveat=UPPER_TAIL_PRINTED,
)
def cox_oakes(sample: Batch) -> FloatArray:
    """The score for the Weibull shape at 1."""
    return sample.n + total(sample.log) - dot(sample.scaled, sample.log)
