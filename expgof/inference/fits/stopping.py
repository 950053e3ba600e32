"""How many samples are refitted: all that were asked for, unless that is slow and fewer make the decision plain.

A long simulation has two stages. The first counts the null samples that are as extreme as the data. Were the p-value
just α, that count would be binomial. If it lies far out in that law, more samples would hardly ever change the
decision, and the result stands, with the larger Monte Carlo error that it reports. Only a close case goes on to the
second stage. Either stage is a Monte Carlo test of level α, and where the first is plain they so seldom disagree that
the level holds. The rule is ours.
"""

import math
from dataclasses import dataclass, replace

from expgof.core.binomial import at_most
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.models.extension import Extension
from expgof.models.model import LifetimeModel
from expgof.observations.lifetimes import Observations

_CLEARLY_REJECTED, _CLEARLY_PASSED = 0.01, 0.995
"""Bounds on the binomial chance of a count no larger than the one found. The second is the stricter, since wrongly
quoting a model does more harm than wrongly passing over one."""
_BEYOND_AT_FIRST, _BEYOND_AT_LAST = 5, 50
"""The least that each stage puts beyond the critical value: at α = 5%, 99 and 999 samples. With 5, to find none has a
chance of e⁻⁵, which is just plain. With 50, the p-value's standard error is a seventh of α."""

# Rough seconds to simulate and refit one unit, on one core. They are constants, so no result depends on the machine.
_EXACT_UNIT_SECONDS, _OTHER_UNIT_SECONDS = 150e-9, 600e-9


def sample_seconds(lives: Observations) -> float:
    """A rough time to simulate and refit one sample like this."""
    plain = not (lives.censored or lives.has_intervals or lives.has_entry)
    return max(lives.n, 1) * (_EXACT_UNIT_SECONDS if plain else _OTHER_UNIT_SECONDS)


def is_plain(result: Result) -> bool:
    """Whether more samples would hardly ever change its decision."""
    if result.method != "simulation" or result.null is None:
        return True
    count = int(result.null.law.replications)
    as_few = at_most(max(round(result.pvalue * (count + 1)) - 1, 0), count, result.alpha)
    return not _CLEARLY_REJECTED < as_few < _CLEARLY_PASSED


@dataclass(frozen=True)
class Effort:
    """What one simulation is worth."""

    seconds: float
    """For its first stage."""
    usual: int
    """The call's default count. A caller who asks for more wants precision, and gets them all."""
    enough: int | None = None
    """For a side question: so many samples at most, or as many more as put 20 beyond the critical value."""

    def stages(self, lives: Observations, settings: Settings) -> list[Settings]:
        """The settings of each, for a caller that stops at the first plain result."""

        def putting_beyond(count: int) -> int:
            return math.ceil(count / settings.alpha) - 1

        last = settings.n_resamples
        if self.enough is not None:
            last = min(last, max(self.enough, putting_beyond(20)))
        first = max(100 * int(self.seconds / sample_seconds(lives) / 100) - 1, putting_beyond(_BEYOND_AT_FIRST))
        if settings.n_resamples > self.usual or 2 * first >= last:
            return [replace(settings, n_resamples=last)]
        second = min(last, max(2 * first + 1, putting_beyond(_BEYOND_AT_LAST)))
        return [replace(settings, n_resamples=count) for count in (first, second)]

    def for_another_reading(self) -> "Effort":
        """For each reading of the data but the likeliest, of which there may be five. It only has to tell whether that
        reading would change the verdict, and with 399 samples a p-value near 0.05 has a standard error of 0.011."""
        return replace(self, seconds=self.seconds / 5, enough=399)


RESAMPLES, CHECK_RESAMPLES = 999, 9999
FOR_A_FIT, FOR_A_MODEL_CHECK = Effort(0.15, RESAMPLES), Effort(0.75, CHECK_RESAMPLES)
"""The seconds trade the digits of a plain p-value against the wait. They were set so that five models, or one model
check, take under 5 seconds on 2,000 units under six readings (benchmark ``fitting``)."""
EXTENSION_COST = 15
"""About how many times as long a refit takes for a model built from exponentials, with its several starts."""


def effort_for(model: LifetimeModel) -> Effort:
    return Effort(FOR_A_FIT.seconds / EXTENSION_COST, RESAMPLES) if isinstance(model, Extension) else FOR_A_FIT
