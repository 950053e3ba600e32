"""Do groups differ?

- ``splitting`` makes a sample of each group's rows, and ``each`` asks one question of them all.
- ``analysis`` analyses each, and ``holm`` adjusts their p-values for their number. ``fits`` fits models to each.
- ``differences`` asks whether they share one distribution, and gives the ratios of their rates.
- ``steps`` finds how each was rounded, and ``common_step`` puts them all on the coarsest step.
- ``comparison`` is that test. Its scores come from ``log_rank`` or ``interval_log_rank``, and in small samples its
  p-value comes from ``permutation``.
"""
