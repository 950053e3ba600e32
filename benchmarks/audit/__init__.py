"""The standing audit: draw cases that nobody listed, analyse them with the default options, and score every claim.

``laws`` draws a true distribution, ``recordings`` draws the ways in which its lives were written down, and each file of
``claims`` scores one family of claims against the truth. ``python -m benchmarks.audit`` prints the table.
"""
