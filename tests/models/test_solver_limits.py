import numpy as np
import pytest

from expgof import analyze, read_data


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
