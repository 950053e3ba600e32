"""Lifetime models, their one likelihood, and the estimates that assume no model."""
