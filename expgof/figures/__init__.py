"""Functions that return Plotly figures, for notebooks, the app and the report."""

from expgof.figures.critical import critical_value_plot, ranges_plot, size_plot, surface_plot
from expgof.figures.diagnostics import (
    edf_plot,
    groups_plot,
    hazard_plot,
    hazard_rate_plot,
    histogram,
    inspections_plot,
    qq_plot,
    ttt_plot,
)
from expgof.figures.events import cycle_plot, events_plot, machines_plot
from expgof.figures.models import components_plot, cox_snell_plot, probability_plot, survival_plot
from expgof.figures.power import (
    alternatives_plot,
    power_curves,
    power_heatmap,
    published_plot,
    pvalue_discrepancy_plot,
    size_power_plot,
)
from expgof.figures.residual_life import pvalues_by_age_plot, residual_life_plot
from expgof.figures.tests import null_plot
from expgof.figures.tuning import discrepancy_plot, tuning_plot, tuning_power_plot, weight_plot, weighted_plot

__all__ = [
    "alternatives_plot",
    "components_plot",
    "cox_snell_plot",
    "critical_value_plot",
    "cycle_plot",
    "discrepancy_plot",
    "edf_plot",
    "events_plot",
    "groups_plot",
    "hazard_plot",
    "hazard_rate_plot",
    "histogram",
    "inspections_plot",
    "machines_plot",
    "null_plot",
    "power_curves",
    "power_heatmap",
    "probability_plot",
    "published_plot",
    "pvalue_discrepancy_plot",
    "pvalues_by_age_plot",
    "qq_plot",
    "ranges_plot",
    "residual_life_plot",
    "size_plot",
    "size_power_plot",
    "surface_plot",
    "survival_plot",
    "ttt_plot",
    "tuning_plot",
    "tuning_power_plot",
    "weight_plot",
    "weighted_plot",
]
