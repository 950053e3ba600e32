"""What a weighted test measures before it applies its weight. For plots: the statistics have quicker ways."""

from collections.abc import Callable
from dataclasses import dataclass

from expgof.core.arrays import FloatArray


@dataclass(frozen=True)
class Discrepancy:
    """A curve that is 0 at every t for a perfect exponential. The statistic adds up its weighted square."""

    at: Callable[[FloatArray, float], FloatArray]
    """Its value at one t, for each sorted, scaled row."""
    axis: str
    """What t is."""
    reading: str
    """What each end of that axis tells of the lifetimes."""
    span: tuple[float, float]
    """The t that matter, for any parameter of the grid."""
    logarithmic: bool = False
    integrated: bool = True
    """False if it is summed over the sample's own values."""
