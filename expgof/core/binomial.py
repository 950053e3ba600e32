"""The tails of the binomial law. SciPy's ``bdtr`` and ``bdtrc`` give NaN past 2³¹ trials, which counted data reach."""

from scipy.special import betainc


def at_least(count: float, trials: float, chance: float) -> float:
    """P(X ≥ count), for whole numbers. It is the chance that the count-th smallest of so many uniform values lies
    below ``chance``, and that value has the law Beta(count, trials − count + 1)."""
    if not 0 < count <= trials:
        return float(count <= 0)
    return float(betainc(count, trials - count + 1, chance))


def at_most(count: float, trials: float, chance: float) -> float:
    """P(X ≤ count)."""
    return at_least(trials - count, trials, 1 - chance)
