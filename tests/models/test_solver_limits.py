import numpy as np
import pytest

from expgof import analyze, prepare, read_data


def test_turnbulls_estimate_survives_nnls_giving_up(monkeypatch):
    def curve():
        lower = np.random.default_rng(3).exponential(10, 30)
        rows = "".join(f"{low:.2f},{low + 1 + i % 7:.2f}\n" for i, low in enumerate(lower))
        return analyze(read_data(f"lower,upper\n{rows}".encode()), ["ks"], n_resamples=19).sample.estimates.curve

    def giving_up(*_, **__):
        calls.append(1)
        raise RuntimeError("Maximum number of iterations reached.")

    calls, ages = [], np.arange(1.0, 30)
    usual = curve().at(ages)
    monkeypatch.setattr("scipy.optimize.nnls", giving_up)
    assert curve().at(ages) == pytest.approx(usual, abs=1e-6) and calls


def test_turnbulls_estimate_survives_an_information_that_rounding_makes_indefinite(rng):
    """Hundreds of exact entries lie within the first step, and some cells carry next to no information."""
    for _ in range(2):
        entry = rng.uniform(0, 0.5, 2800) * (rng.random(2800) < 0.4)
        lives, ends = entry + rng.exponential(0.4, 2800), entry + rng.exponential(0.2, 2800)
        sample = prepare(np.ceil(np.minimum(lives, ends)), event=lives <= ends, entry=entry)
        for estimates in sample.open_estimates:
            surviving = estimates.curve.at(np.linspace(0, 4, 41))
            assert (np.diff(np.r_[1, surviving, 0]) <= 0).all()
