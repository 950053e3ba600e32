"""How prepared data print."""

from expgof.core.display import Description, plural
from expgof.core.notes import Note
from expgof.inference.groups.splitting import Groups
from expgof.inference.sample import Sample


def _size(sample: Sample) -> str:
    return f"n = {sample.n:,}, with {plural(sample.events, 'event')}"


def describe_sample(sample: Sample) -> Description:
    return Description([f"A prepared sample: {_size(sample)}."], notes=[*sample.data.notes, *sample.notes])


def describe_groups(groups: Groups) -> Description:
    facts = [(str(group), _size(sample)) for group, sample in groups.samples.items()]
    unread = [Note("group_not_tested", group=group, reason=reason) for group, reason in groups.unreadable.items()]
    return Description([f"{plural(len(facts), 'prepared group')}."], facts, [*groups.data.notes, *unread])
