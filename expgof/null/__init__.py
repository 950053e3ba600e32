"""Null distributions: what a statistic would be if the model were right.

``laws`` says what each offers, and ``tails`` turns one into p-values and critical values. A law comes from:

- a formula: ``exact`` for three statistics, and ``nested`` for the likelihood test;
- the shipped ``tables``, with ``smoothing`` between their sizes. ``generator`` builds them, in ``table_format``;
- ``simulation``, of plain samples, of ``rounded`` ones, or of ``refits`` of a model under the data's own
  ``observation_scheme``.

``surfaces`` fits critical values as a function of the sample size, and ``munir`` gives the published ones.
"""
