"""Fitted models, and checks of them."""

from collections.abc import Mapping
from typing import Any

from expgof.present.wording import define


def _unit(values: Mapping[str, Any]) -> str:
    return " {unit}" if values["unit"] else ""


define(
    demonstration_bound=lambda v: (
        f"If lives are exponential, then {'{events:#failure}' if v['events'] else 'no failures'} in a total running "
        f"time of {{time:n}}{_unit(v)} {'shows' if v['events'] == 1 else 'show'}, with {{level:pct}} confidence, that "
        f"the mean life is at least {{bound:n}}{_unit(v)}."
    ),
    nothing_to_fit=lambda v: (
        "The {model} model cannot be fitted, because " + ("every life is 0." if v["events"] else "no unit has failed.")
    ),
    no_finite_estimate=lambda v: (
        "The {model} fit does not converge: its likelihood keeps rising as a parameter goes to 0 or to infinity, or is "
        "the same for many values of it. "
        + (
            "The ages that were watched are too small a part of this distribution to fix it."
            if v["truncated"]
            else "The failures fall at too few different ages to fix it."
        )
    ),
)
