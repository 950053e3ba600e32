"""The settings that every test in one call shares."""

from dataclasses import dataclass
from typing import Any

from expgof.core.checks import check_alpha, check_choice, check_count

METHODS = ("auto", "simulate", "table")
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

    def __post_init__(self) -> None:
        self.alpha = check_alpha(self.alpha)
        self.method = check_choice("method", self.method, METHODS)
        self.n_resamples = check_count("n_resamples", self.n_resamples, 1, MAX_RESAMPLES)
        self.seed = check_count("seed", self.seed, 0)
        self.n_bootstrap = check_count("n_bootstrap", self.n_bootstrap, 1, 100_000)
        self.alternative = check_choice("alternative", self.alternative, ALTERNATIVES)

    def keywords(self) -> dict[str, Any]:
        """As arguments of ``analyze``."""
        return {name: value for name, value in vars(self).items() if name != "alternative"}
