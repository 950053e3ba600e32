"""Accounting for the columns and rows that a reading left out.

Each column gets a profile (``survey``). One module a subject then proposes the other readings that the values allow:
``flags``, ``ages``, ``counts``, ``logs`` and ``rows``. The likeliest are tried (``trials``), and those that would move
the answer make one warning (``review``). Every column that is left gets the reason why it cannot matter.

A proposal is weighed in points, which are rough natural logarithms of odds: at 0, it is worth a question. Evidence from
the values is a likelihood ratio, or the chance of the pattern among shuffled rows, and can outweigh any name. The
points for names and places are set by judgement; ``python -m benchmarks.accuracy tables`` measures the outcome.
"""
