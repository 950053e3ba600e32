"""Asking one question of every group. A group that cannot answer it does not stop the others."""

from collections.abc import Callable
from typing import Any, TypeVar

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.progress import Progress, report, stage
from expgof.inference.groups.splitting import Groups
from expgof.inference.sample import Sample

T = TypeVar("T")


def in_each_group(
    groups: Groups, question: Callable[[Any, Sample, Progress], T], progress: Progress
) -> tuple[dict[Any, T], dict[Any, Note]]:
    """Each group's answer, and why the other groups have none. Raises if none has one."""
    answers, skipped, count = {}, dict(groups.unreadable), len(groups.samples)
    for i, (group, sample) in enumerate(groups.samples.items()):
        step = stage(progress, i / count, (i + 1) / count)
        try:
            answers[group] = question(group, sample, step)
        except DataError as error:
            skipped[group] = error.note
        report(step, 1)
    if not answers:
        group, reason = next(iter(skipped.items()))
        raise DataError.of("no_group_tested", "by", group=group, reason=reason)
    return answers, skipped
