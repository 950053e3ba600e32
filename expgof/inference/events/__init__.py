"""Is a log of events a steady Poisson process, and if not, why? The tests of the gaps ignore order, and cannot tell.

``trend`` makes every check and shares the level among them. Start there.

- ``laplace``: do events speed up or slow down? ``power_law`` says by how much.
- ``cycles`` and ``machines``: does the rate differ by hour, by weekday or by machine? Both use ``equal_rates``, and
  ``rotation`` tells a cycle from bursts.
- ``correlation``: are neighbouring gaps alike?
- ``local_poisson``: allowing for whatever the rate does, is the log still Poisson? It leaves out
  ``closed_hours``.

``sentences`` chooses what a summary says of them, and ``mean_count`` is the curve that is plotted for a fleet.
"""
