"""Which reading options go together, and which belong to different layouts."""

from collections.abc import Mapping
from typing import Any

from expgof.core.errors import DataError
from expgof.reading.choosing.options import DECLARED, OFF, ROLES

_NOT_WITH = {
    "start": ("column", "gaps", "id", "failed", "at_risk", "bins"),
    "failed": ("event", "event_value", "count", "entry", "id", "gaps", "until", "clock"),
    "at_risk": ("event", "event_value", "count", "entry", "id", "gaps", "until", "clock", "inspected"),
    "inspected": ("removed", "units", "cumulative", "bins"),
}
"""The options of one layout, and those of others that cannot go with it."""
_NEEDS = {
    "start": ("end",),
    "end": ("start",),
    "removed": ("failed",),
    "inspected": ("failed",),
    "cumulative": ("failed",),
    "units": ("failed", "at_risk"),
}


def check_together(given: set[str]) -> None:
    for option in given & _NEEDS.keys():
        if not given & set(_NEEDS[option]):
            code = "start_without_end" if option in ("start", "end") else "option_needs_other"
            raise DataError.of(code, _NEEDS[option][0], name=option, other=_NEEDS[option][0])
    for option, others in _NOT_WITH.items():
        for other in others:
            if option in given and other in given:
                code = "start_with_other" if option == "start" else "options_clash"
                raise DataError.of(code, other, name=option, other=other)
    if {"upper", "until"} <= given and "start" not in given:
        raise DataError.of("options_clash", "until", name="upper", other="until")


def with_role(given: Mapping[str, Any], roles: Mapping[str, str], column: str, role: str | None) -> dict[str, Any]:
    """The options once a column has another role, or none. Those that have to go are None.

    ``given`` holds the options that were set, and ``roles`` the columns that were used, unasked too. The other columns
    keep their roles, unless those belong to another layout.
    """
    if role == "wide":
        return {**dict.fromkeys((*ROLES, *_NEEDS, "event_value", "bins", "clock")), "wide": True}
    options: dict[str, Any] = {**roles, **given, "wide": False}
    if "start" in roles:
        options["column"] = None
    for old in ROLES:
        if column in (options.get(old), roles.get(old)):
            options[old] = OFF if DECLARED[old].can_be_off else None
    if role is not None:
        rivals = [*_NOT_WITH.get(role, ()), *(name for name, others in _NOT_WITH.items() if role in others)]
        rivals += {"end": ["column", "id"], "column": ["end"]}.get(role, [])
        options |= dict.fromkeys(rivals) | {role: column}
    if options.get("event") != roles.get("event"):
        options["event_value"] = None
    if not (options.get("failed") or options.get("at_risk")):
        options |= {"units": None, "cumulative": None}
    return options
