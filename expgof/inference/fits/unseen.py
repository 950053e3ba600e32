"""Which of a model's numbers lean on ages that nobody saw. A passed test says nothing of those ages.

The rules are ours, and the standing audit measures how often the numbers that they leave unmarked are right.

- Where the young were not seen, every number that counts from birth leans on them. The model's own guess at how many
  failed unseen is no guide, since a weak batch would leave no trace.
- A cutoff hides a share of the lives, and every number is a share of all lives.
- An age beyond the last that was seen is the model's alone, and so is one before the first inspection.
- The mean takes in the whole tail. Even a complete sample shows nothing beyond its largest value, so the question is
  whether the unseen part is large beside the mean's own error.
"""

import math

import numpy as np
from numpy.polynomial.laguerre import laggauss

from expgof.inference.fits.quantities import Quantity
from expgof.models.estimates import Estimates
from expgof.models.model import Distribution

NEGLIGIBLE = 0.35
"""In standard errors: the most that the unseen may add to a number that is left unmarked. If the truth there is twice
what the model says, a bias of this size lowers the coverage of 95% to 93.6%. A complete exponential sample leaves about
1/√n of a standard error unseen, so a lower value would mark the mean of most samples of ten."""

_NODES, _WEIGHTS = laggauss(12)


def cutoff_hides_much(model: Distribution, estimates: Estimates) -> bool:
    """A share of d failures has a standard error of up to 1/(2√d), and it is the median's that the hidden share moves
    by half of itself."""
    lives = estimates.lives
    if not lives.has_cutoff:
        return False
    hidden = math.exp(-float(model.cumulative_hazard(lives.cutoff.max())))
    return not hidden * math.sqrt(lives.events) <= NEGLIGIBLE


def _mean_beyond(age: float, model: Distribution, estimates: Estimates) -> float:
    """∫ S(t) dt from this age on: the share that reaches it times the model's mean remaining life.

    The share is the data's, and 1/(n + 1) more, which is what lies beyond the largest of n values on average. The
    hazard still to come is standard exponential, hence Gauss–Laguerre for the remaining life.
    """
    remaining = float(_WEIGHTS @ (model.age_at(model.cumulative_hazard(age) + _NODES) - age))
    return (float(estimates.curve.at(age)) + 1 / (estimates.lives.n + 1)) * remaining


@np.errstate(all="ignore")
def leans_on_unseen(quantity: Quantity, value: float, error: float, model: Distribution, estimates: Estimates) -> bool:
    """For a number with this value and standard error."""
    low, high = estimates.ages
    if low > 0 or cutoff_hides_much(model, estimates):
        return True
    if quantity.kind == "mean":
        return not (math.isfinite(value) and _mean_beyond(high, model, estimates) <= NEGLIGIBLE * error)
    if quantity.kind == "restricted_mean":
        return False
    age = value if quantity.kind == "quantile" else quantity.at
    return age is not None and not estimates.curve.first_checked <= age <= high
