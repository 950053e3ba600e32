"""Which model fits, and which numbers may be quoted?

1. ``model_fits`` fits each model that was asked for, and ranks them by AIC.
2. ``verdict`` tests one fitted model, against samples that are simulated from it and refitted.
3. ``model_fit`` reads the ``quantities`` off a fit, each with its interval. ``rate`` does so for the exponential.
4. ``quoting`` chooses the numbers to lead with.

``model_check`` tests a regression by the same refits, on the rows of ``model_inputs``, and adds ``residual_checks``.
"""
