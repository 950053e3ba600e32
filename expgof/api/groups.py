"""Testing and comparing groups."""

from expgof.inference.groups import GroupAnalysis, analyze_groups

__all__ = ["GroupAnalysis", "analyze_groups"]
