"""The lifetime models, fitted and tested in each group."""

from dataclasses import replace
from typing import Any

from expgof.core.errors import DataError
from expgof.core.limits import Cost
from expgof.core.notes import Note
from expgof.core.progress import Progress, stage
from expgof.inference.fits.model_fits import ModelFits, Request, fit_sample, fits_cost
from expgof.inference.groups.splitting import Groups
from expgof.inference.settings import Settings


def fit_groups(
    groups: Groups, request: Request, settings: Settings, progress: Progress = None
) -> tuple[dict[Any, ModelFits], dict[Any, Note]]:
    """Each group's fits, and why the other groups have none."""
    count, each, skipped = len(groups.samples), {}, dict(groups.unreadable)
    sum((fits_cost(sample, request, settings) for sample in groups.samples.values()), Cost()).check()
    for i, (group, sample) in enumerate(groups.samples.items()):
        try:
            fits = fit_sample(sample, request, settings, stage(progress, i / count, (i + 1) / count))
            each[group] = replace(fits, assumed=(*groups.data.notes, *fits.assumed))
        except DataError as error:
            skipped[group] = error.note
    if not each:
        group, reason = next(iter(skipped.items()))
        raise DataError.of("no_group_tested", "by", group=group, reason=reason)
    return each, skipped
