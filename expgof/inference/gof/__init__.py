"""Are the lives exponential? A test, from the data to its p-value.

1. ``verdict`` chooses the method that the kind of data allows, and runs it. Start there.
2. Exact, censored and finely rounded lives become a plain sample, on which any test of the catalogue runs. ``nulls``
   finds each test's null distribution, ``simulated_nulls`` draws those that have no table, and ``calibration`` judges
   the sample by it.
3. Inspections, coarse rounding and a cutoff leave no such sample. Their verdict is ``likelihood_test``, on the cells
   and bases of ``likelihood_cells`` and ``likelihood_bases``.
4. Where the data can be read in several ways, ``open_readings`` rejects only if every reading does.

``single`` has a statistic or a critical value by itself. The ``tuning`` files choose a test's parameter from the data.
"""
