"""Lifetime models, their one likelihood, and the estimates that assume no model.

A parametric fit, in the order of its steps:

- ``catalogue`` declares each model, in one of the two forms of ``declared`` and ``log_location_scale``.
- ``likelihood`` writes the log-likelihood of any kind of observations as a sum of terms.
- ``newton`` maximises it, for one sample or for thousands of simulated ones at once.
- ``fitting`` puts those together, and ``intervals`` gives the fit its confidence intervals.

The models of ``from_exponentials`` are each an ``extension``, with several peaks or a maximum on an edge. For them,
``summits``, ``extension_fit`` and ``scattered_region`` take the place of the last three.

With no model assumed, ``nonparametric`` estimates the survival function and ``life_table`` the hazard. The first is
``kaplan_meier`` for exact lives, and ``turnbull`` on an ``interval_grid`` for intervals. They, and the tests that need
a flexible hazard, share the likelihood of ``piecewise``.

With covariates, ``covariates`` makes the design and ``regression`` the fit. ``residuals`` and ``cox`` check it.

``estimates`` holds all of these for one set of observations, so that each is computed once.
"""
