"""The lifetime models, fitted and tested in each group."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from expgof.core.display import Displayed
from expgof.core.limits import Cost
from expgof.core.notes import Note
from expgof.core.progress import Progress
from expgof.inference.fits.model_fits import ModelFits, Request, fit_sample, fits_cost
from expgof.inference.groups.each import in_each_group
from expgof.inference.groups.splitting import Groups
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings


@dataclass(frozen=True, eq=False, repr=False)
class GroupFits(Displayed, Mapping[Any, ModelFits]):
    """A mapping of each group to its ``ModelFits``.

    Attributes
    ----------
    skipped : dict
        The reason why each of the other groups has none.
    warnings : tuple of Note
        Those of every group, each with its group's name.
    """

    fits: dict[Any, ModelFits]
    skipped: dict[Any, Note]

    def __getitem__(self, group: Hashable) -> ModelFits:
        return self.fits[group]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.fits)

    def __len__(self) -> int:
        return len(self.fits)

    @property
    def warnings(self) -> tuple[Note, ...]:
        return tuple(
            Note.warning("in_group", note.option, group=group, note=note)
            for group, fits in self.items()
            for note in fits.warnings
            if not (note.code == "extrapolated" and fits.quoted and not fits.quoted.model)  # no model is quoted
        )

    def to_frame(self) -> pd.DataFrame:
        """One row for each group and model: the column ``group``, and then those of ``ModelFits.to_frame``."""
        frames = [fits.to_frame() for fits in self.values()]
        table = pd.concat(frames, ignore_index=True)
        table.insert(0, "group", [group for group, rows in zip(self, frames, strict=True) for _ in range(len(rows))])
        return table

    def to_dict(self) -> dict[str, Any]:
        """Each group's ``ModelFits.to_dict()``. A group that was skipped has its reason under "error"."""
        fitted = {str(group): fits.to_dict() for group, fits in self.items()}
        return fitted | {str(group): {"error": reason} for group, reason in self.skipped.items()}

    def to_html(self) -> str:
        """A self-contained report."""
        from expgof.figures.report import fits_report

        return fits_report(self)


def fit_split(groups: Groups, request: Request, settings: Settings, progress: Progress = None) -> GroupFits:
    sum((fits_cost(sample, request, settings) for sample in groups.samples.values()), Cost()).check()

    def fitted(_: Any, sample: Sample, step: Progress) -> ModelFits:
        fits = fit_sample(sample, request, settings, step)
        return replace(fits, assumed=(*groups.data.notes, *fits.assumed))

    return GroupFits(*in_each_group(groups, fitted, progress))
