"""The settings that every test in one call shares."""

from dataclasses import dataclass
from typing import Any

from expgof.core.checks import check_alpha, check_choice, check_count, is_number
from expgof.core.errors import DataError

METHODS = ("auto", "simulate", "table", "munir")
ALTERNATIVES = ("two-sided", "greater", "less")
MAX_RESAMPLES = 100_000_000


@dataclass
class Settings:
    """Those that a result was computed with, as ``analyze`` describes them. ``keywords()`` repeats the call."""

    alpha: float = 0.05
    method: str = "auto"
    n_resamples: int = 9999
    seed: int = 0
    n_bootstrap: int = 250
    alternative: str = "two-sided"
    tolerance: float | None = None
    stated_mean: float | None = None

    def __post_init__(self) -> None:
        self.alpha = check_alpha(self.alpha)
        self.method = check_choice("method", self.method, METHODS)
        self.n_resamples = check_count("n_resamples", self.n_resamples, 1, MAX_RESAMPLES)
        self.seed = check_count("seed", self.seed, 0)
        self.n_bootstrap = check_count("n_bootstrap", self.n_bootstrap, 1, 100_000)
        self.alternative = check_choice("alternative", self.alternative, ALTERNATIVES)
        if self.tolerance is not None and not (is_number(self.tolerance) and 0 < self.tolerance < 1):
            raise DataError.of("bad_tolerance", "tolerance", given=self.tolerance)
        if self.stated_mean is not None and not (is_number(self.stated_mean) and self.stated_mean > 0):
            raise DataError.of("bad_stated_mean", "stated_mean", given=self.stated_mean)

    def keywords(self) -> dict[str, Any]:
        """As arguments of ``analyze``."""
        return {name: value for name, value in vars(self).items() if value not in (None, "two-sided")}
