"""Could a rejection of rounded values come from steps that are not as even as they look?

Whole minutes written as hours to one decimal put five, six or seven minutes in a step, and two to four in the first.
The finer step cannot be found from the values, so the edges of the steps are only known to within it. A large sample
takes that for a departure. The check is ours.

On the cells of the likelihood test, let β be the logs of the hazard over the exponential's.

- **Uneven steps.** Every edge but age 0 is moved by one shift, and by an error of its own. A cell's β is the change in
  its width, as a share of it.
- **A trend.** β is a sum of the likelihood test's smooth columns.

Each makes β = Xb for independent standard normal b. With the score U and the information I at β = 0, the log-likelihood
is about Uᵀβ − βᵀIβ/2. Averaged over b, the log of its ratio to the exponential's is then

    ½ uᵀ(1 + A)⁻¹u − ½ log det(1 + A),   u = XᵀU,  A = XᵀIX.

The rejection is doubted if uneven steps are likelier than the exponential, and no trend, alone or with them, is clearly
likelier still.
"""

from functools import partial

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.inference.gof.likelihood_bases import nested_bases
from expgof.inference.gof.likelihood_cells import Cells
from expgof.observations.lifetimes import Observations

_SHIFT, _ERRORS = 0.25, (0.0, 0.04, 0.1, 0.25)
"""Standard deviations, in steps. A first rounding to a k-th of the step moves the edges by up to 1/k, and leaves errors
of about 0.3/k. These span k from 1 to about 10."""
_TRENDS = (0.03, 0.1, 0.3)
"""Standard deviations of the log hazard, from a slight trend to a Weibull shape of about 1.3."""
_DOUBT = 1.5
"""In log-likelihood: how far uneven steps may fall behind a trend, and still be an explanation. With few steps the two
look alike. More would warn of more real departures, and less would miss more uneven steps. It was set on samples drawn
as in the audit; the study ``data_constants`` measures it."""


def _log_ratio(columns: FloatArray, score: FloatArray, information: FloatArray) -> float:
    values, axes = np.linalg.eigh(columns.T @ information @ columns)
    values = values.clip(0)  # a cutoff can leave the information indefinite
    return float(np.sum((score @ columns @ axes) ** 2 / (1 + values) - np.log1p(values)) / 2)


def uneven_steps_explain(lives: Observations, rate: float, origin: float = 0) -> bool:
    """For lives that were read as intervals of a scale, with ages that count from the origin."""
    assert lives.rounding is not None
    cells = Cells.of(lives.compact(), partial(np.multiply, rate))
    bases, count = nested_bases(cells, None), len(cells.expected)
    if not bases.sizes:
        return False
    _, score, information = cells.likelihood.in_log_rates(np.ones(count))
    # The rate is fitted again under each explanation, so what a constant β could take is removed.
    shared = information.sum(axis=1) / max(information.sum(), 1e-9)
    score, information = score - shared * score.sum(), information - np.outer(shared, information.sum(axis=0))

    steps = lives.rounding.step_at(cells.edges + origin)
    moves = np.diff(np.diag(steps), axis=0) / np.maximum(np.diff(cells.edges), steps[1:] / 2)[:, None]
    moves = moves if origin else moves[:, 1:]
    uneven = [np.c_[_SHIFT * moves.sum(axis=1), error * moves] for error in _ERRORS]
    smooth = bases.matrix[:, 1 : bases.sizes[:3][-1]]
    trends = [size * smooth[:, :columns] for size in _TRENDS for columns in {1, smooth.shape[1]}]

    ratio = partial(_log_ratio, score=score, information=information)
    best = max(uneven, key=ratio)
    rivals = [*trends, *(np.c_[best, trend] for trend in trends)]
    return ratio(best) > max(0, *(ratio(rival) - _DOUBT for rival in rivals))
