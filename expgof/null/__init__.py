"""Null distributions: simulated, exact and tabulated."""
