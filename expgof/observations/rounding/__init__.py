"""Rounded values, and the intervals that they stand for. The methods are ours unless they name a source.

1. ``steps`` finds the step or the significant figures that some numbers share, and ``conversions`` a coarser step
   behind them. ``scales`` holds the answer.
2. ``detection`` gives the scale of a sample of lives, and says whether it is coarse enough to matter.
3. ``heaping`` moves the values to a coarser scale, where some were rounded more coarsely than the rest.
4. ``intervals`` then gives each failure its interval. ``entry`` gives each late unit an age to count from, and
   ``censoring`` and ``follow_up`` give each censored one an age that it reached.
5. ``pooling`` puts millions of rows in classes.

``ties`` deals with the zeros, repeats and piles that no scale explains.
"""
