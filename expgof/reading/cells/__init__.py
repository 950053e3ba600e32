"""From cells to numbers, times, flags and intervals, a whole column at a time."""
