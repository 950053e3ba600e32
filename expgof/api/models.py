"""Fitting and checking other models."""

from expgof.survival.check import ModelCheck, check_model

__all__ = ["ModelCheck", "check_model"]
