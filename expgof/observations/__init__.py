"""From what was recorded to what is known of each unit, and from that to a plain sample.

1. ``options`` declares what a caller can say about the values. ``records`` and ``values`` check both.
2. ``readings`` turns the rows into ``lifetimes.Observations``, the one type for every kind of data. Start there. Where
   the rows can be taken in several ways, it makes one reading for each.
   - ``rounding`` finds the step of rounded values, and the interval that each stands for.
   - ``logs`` turns the times of events into the gaps between them.
   - ``threshold`` keeps the life that remains beyond an age.
3. ``plain`` reduces observations to the complete, exact sample that the named tests need.

``truncated`` (where in an interval an exponential life ends) and ``draws`` (seeded random numbers) serve several steps.
"""
