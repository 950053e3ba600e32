"""The times of the day or the week at which nothing ever happens. They are not time observed.

The rule is ours. All the events are laid on one round of the clock. At a steady rate, the longest of the n spaces
between them passes log n + c mean spaces with a chance of about exp(−c). A longer space is taken to be closed, from the
event before it to the event after.
"""

import math

import numpy as np

from expgof.core.arrays import FloatArray, floats

_MARGIN = 3
"""c. One open log in twenty then has a closed stretch, which costs it two values. Set by judgement."""


def closing_times(phases: FloatArray, length: float) -> FloatArray:
    """Both ends of each closed stretch, sorted, in a round of this length. The mean space is taken again without the
    stretches first found, so that a night does not hide a lunch hour."""
    phases = np.sort(phases)
    spaces = np.diff(phases, append=phases[0] + length)
    closed = np.zeros(len(spaces), bool)
    for _ in range(2):
        closed = spaces > (math.log(len(spaces)) + _MARGIN) * spaces[~closed].mean()
    return floats(phases[closed | np.roll(closed, 1)])
