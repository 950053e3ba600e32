"""The public functions: named keywords and full docstrings, and no logic."""
