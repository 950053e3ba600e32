"""The verdict where no plain sample exists: is a hazard that changes with age much more likely than the model's?

It serves inspections, a cutoff, and rounding that is too coarse to be simulated (``choose_reduction``), for the
exponential. ``expgof.inference.fits.verdict`` says when another fitted model gets it. The test is
ours, in the spirit of Neyman's smooth tests.

1. Age is cut into cells (``likelihood_cells``). On each, the hazard is the fitted model's times a factor. The
   likelihood is that of ``expgof.models.piecewise``, which uses each interval just as it was recorded.
2. The factors' logs are fitted by nested linear models, each with more columns than the last (``likelihood_bases``).
3. The k-th is compared with the model itself by its likelihood ratio Rₖ. Its p-value pₖ is from the chi-square law,
   with as many degrees of freedom as it has further columns.
4. The statistic is the largest of −log(pₖ / wₖ), for the weights wₖ below.

If the model is right, the ratios of nested models are in the limit running sums of independent chi-square variables.
The statistic's null law is taken from that limit (``expgof.null.nested``), in which the ridge has no effect; the study
``data_kinds`` measures the size in small samples. So nothing is simulated, and the test does
not need to know when a unit that failed would have been inspected next.
"""

from functools import lru_cache

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import result_of
from expgof.inference.gof.likelihood_bases import nested_bases
from expgof.inference.gof.likelihood_cells import Cells, OfAges
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.models.piecewise import PiecewiseLikelihood
from expgof.null.nested import NestedChiSquare
from expgof.null.tails import Tails
from expgof.observations.lifetimes import Observations
from expgof.observations.plain.reduction import MAX_TESTED
from expgof.statistics import Spec

WEIGHTS = (1.0, 0.5, 0.25, 0.25)
"""wₖ: the k-th alternative's p-value must be this much smaller to count as much as the first's. They trade power
against a bathtub for power against a hazard that only rises or falls, which is the commoner departure. They were set
by judgement, and the null law allows for them, so the size does not depend on them."""
RIDGE = 1.0
"""Each further coefficient β costs RIDGE × β²/2 of log-likelihood, as under a standard normal prior. The columns are
orthonormal, so that is about one failure's worth of information: nothing in a large sample. In a small one it stops a
coefficient from running away on an empty cell, and without it the chi-square law rejects up to 8% of true models, as
its test shows by an exact sum."""
_LONGEST_STEP = 5
"""In the log of any cell's factor. It changes only the way to the maximum."""
_MOST_STEPS = 80
"""A few are usual. If they run out, the best value so far stands, which can only understate an alternative's gain."""


def _penalised_maximum(
    likelihood: PiecewiseLikelihood, basis: FloatArray, start: FloatArray, parameters: int
) -> tuple[float, FloatArray]:
    """By Newton's method, with the ridge on all but the model's own ``parameters``. Gives the value and β."""
    ridge = RIDGE * (np.arange(basis.shape[1]) >= parameters)
    best, beta = -np.inf, np.r_[start, np.zeros(len(ridge) - len(start))]
    step = np.zeros(len(beta))
    for _ in range(_MOST_STEPS):
        trial = beta + step
        value, score, information = likelihood.in_log_rates(np.exp((basis @ trial).clip(-200, 200)))
        value -= ridge @ trial**2 / 2
        if not value >= best:
            step /= 3
            continue
        best, beta = value, trial
        score, information = score @ basis - ridge * beta, basis.T @ information @ basis + np.diag(ridge)
        # With a cutoff the likelihood need not be concave. Absolute eigenvalues keep the step uphill.
        values, axes = np.linalg.eigh(information)
        step = axes @ (score @ axes / np.maximum(np.abs(values), 1e-9))
        if step @ score < 1e-5 + 1e-13 * abs(best):  # twice what is left to gain
            break
        step /= max(1, np.abs(basis @ step).max() / _LONGEST_STEP)
    return best, beta


@lru_cache(maxsize=256)
def _null_law(degrees: tuple[int, ...]) -> NestedChiSquare:
    return NestedChiSquare(degrees, WEIGHTS[: len(degrees)])


def _without_repeats(lives: Observations) -> Observations:
    """Equal rows as one, if a look at 200 of them finds that many repeat. It saves time and changes nothing."""
    repetitive = len(lives) > 200 and len(np.unique(lives.lower[:: len(lives) // 200])) < 150
    return lives.merged() if repetitive else lives


def likelihood_statistic(
    lives: Observations, cumulative_hazard: OfAges, gradient: OfAges | None = None
) -> tuple[float, NestedChiSquare]:
    """The statistic and its null law, for the fitted model with this cumulative hazard.

    ``gradient`` gives that hazard's derivatives at some ages, one column for each of the model's parameters. Without
    it, the model's only parameter multiplies the hazard, as the exponential's rate does.
    """
    cells = Cells.of(_without_repeats(lives), cumulative_hazard, shape_fitted=gradient is not None)
    bases = nested_bases(cells, gradient)
    if not bases.sizes:
        raise DataError.of("hazard_not_identified", ages=cells.edges[1:], units=lives.n, parameters=bases.parameters)
    null, beta = _penalised_maximum(
        cells.likelihood, bases.matrix[:, : bases.parameters], np.zeros(bases.parameters), bases.parameters
    )
    ratios = []
    for size in bases.sizes:
        value, beta = _penalised_maximum(cells.likelihood, bases.matrix[:, :size], beta, bases.parameters)
        ratios.append(2 * (value - null))
    law = _null_law(tuple(size - bases.parameters for size in bases.sizes))
    return float(law.statistic(floats(ratios))), law


def likelihood_verdict(
    spec: Spec, lives: Observations, settings: Settings, cumulative_hazard: OfAges, gradient: OfAges | None = None
) -> Result:
    """The test as a ``Result``. ``likelihood_statistic`` describes the last two arguments."""
    notes = [Note("likelihood_test", shape_fitted=gradient is not None)]
    if len(lives := lives.compact()) > MAX_TESTED:
        lives = lives.take(np.sort(stream(settings.seed, "subsample").choice(len(lives), MAX_TESTED, replace=False)))
        notes.append(Note("subsample", "seed", size=MAX_TESTED, seed=settings.seed))
    statistic, law = likelihood_statistic(lives, cumulative_hazard, gradient)
    return result_of(spec, lives.n, statistic, Tails(law, "upper"), settings.alpha).noted(*notes)
