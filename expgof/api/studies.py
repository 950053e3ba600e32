"""Power, sample size and response surfaces."""

from expgof.null.surfaces import Surface, fit_surface
from expgof.studies.power import power
from expgof.studies.sample_size import sample_size

__all__ = ["Surface", "fit_surface", "power", "sample_size"]
