"""The plain sample that the named tests need: complete, exact, and exponential if the lifetimes are.

1. ``reduction`` decides how the observations become one, and does it. Start there.
2. ``imputation`` gives an exact age to each failure that is known only by its interval.
3. ``time_on_test`` turns exact lives, with any censoring and late entry, into a complete sample.

``spreading`` is the even imputation of step 2 for thousands of samples at once, so that null samples can have it too.
"""
