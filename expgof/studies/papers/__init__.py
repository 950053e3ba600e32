"""The tables and figures of the five papers, recomputed.

One module a paper states each item's design and layout. The kinds of study that they share are ``powers``, ``choices``,
``quantiles`` and ``examples``. Each gives ``cells``, and runs its simulations as ``steps``.
"""
