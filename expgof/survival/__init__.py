"""Checking a proportional-hazards model by its Cox–Snell residuals."""
