"""Rounded values, and the intervals that they stand for. The methods are ours unless they name a source.

1. ``steps`` finds the step or the significant figures that some numbers share, and ``scales`` holds the answer.
2. ``detection`` gives the scale of a sample of lives, and says whether it is coarse enough to matter.
3. ``intervals`` then gives each failure its interval, and ``censoring`` gives each censored unit an age within its own.

``heaping`` takes the place of step 3 where some values were rounded more coarsely than the rest. ``ties`` deals with
the zeros and repeats among values that are taken as exact.
"""
