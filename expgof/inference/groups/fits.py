"""The lifetime models, fitted and tested in each group."""

from dataclasses import replace
from typing import Any

from expgof.core.limits import Cost
from expgof.core.notes import Note
from expgof.core.progress import Progress
from expgof.inference.fits.model_fits import ModelFits, Request, fit_sample, fits_cost
from expgof.inference.groups.each import in_each_group
from expgof.inference.groups.splitting import Groups
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings


def fit_groups(
    groups: Groups, request: Request, settings: Settings, progress: Progress = None
) -> tuple[dict[Any, ModelFits], dict[Any, Note]]:
    """Each group's fits, and why the other groups have none."""
    sum((fits_cost(sample, request, settings) for sample in groups.samples.values()), Cost()).check()

    def fitted(_: Any, sample: Sample, step: Progress) -> ModelFits:
        fits = fit_sample(sample, request, settings, step)
        return replace(fits, assumed=(*groups.data.notes, *fits.assumed))

    return in_each_group(groups, fitted, progress)
