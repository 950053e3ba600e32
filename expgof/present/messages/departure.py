"""How the data depart from the exponential: the shape that was measured, and then the causes that would fit it."""

from collections.abc import Mapping
from typing import Any

from expgof.core.display import join_words
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

Values = Mapping[str, Any]

_HAZARD = "the hazard (the failure rate among survivors) "
_ROUNDED = {"nearest": "to the nearest step", "down": "down", "up": "up"}


def _turning(v: Values, first: str, then: str, extreme: str, hint: bool) -> str:
    """A side of the turn that did not pass its own test is only said to be possible."""
    early, late = v["sides"]
    if hint:
        return _HAZARD + f"{first}s until about {{age:n2}}{{unit}} and then {then}s."
    if early and late:
        return _HAZARD + f"{first}s at first and then {then}s. In this sample it is {extreme} near {{age:n2}}{{unit}}."
    if early:
        return _HAZARD + f"{first}s at first. It may {then} after about {{age:n2}}{{unit}}, but that is not clear."
    if late:
        return (
            _HAZARD
            + f"{then}s at the later ages. It may {first} until about {{age:n2}}{{unit}}, but that is not clear."
        )
    return _HAZARD + f"may {first} until about {{age:n2}}{{unit}} and then {then}, but neither part is clear by itself."


def _shape(v: Values, kind: str, hint: bool) -> str:
    if kind == "bathtub":
        return _turning(v, "fall", "rise", "lowest", hint)
    if kind == "hump":
        return _turning(v, "rise", "fall", "highest", hint)
    if kind == "dead_time":
        return "nothing was seen to end before {age:n}{unit}, though at the later rate several would have."
    if kind in ("cutoff", "pile"):
        return f"the values {'stop short' if kind == 'cutoff' else 'pile up'} at {{age:n}}{{unit}}."
    return _HAZARD + ("rises" if kind == "rising" else "falls") + " with age" + ("." if hint else ", on the whole.")


def _finding(kind: str, *, hint: bool = False) -> Any:
    def sentence(v: Values) -> str:
        limits = [f"if the values were rounded {_ROUNDED[v['rounded']]}, "] if v["rounded"] else []
        if v["some_ages"] and not hint and kind not in ("dead_time", "cutoff", "pile"):
            limits.append("over the ages seen, ")
        text = "there is a hint, short of a rejection, that " * hint + "".join(limits) + _shape(v, kind, hint)
        return text[0].upper() + text[1:]

    return sentence


_IN_TWO_PARTS = "Look at whether the early and the late failures had different causes."
_OF_LIVES = {
    "rising": "Wear-out would do that, and so would lives that pass through several stages, or short ones that went "
    "unrecorded. The failed units themselves, or how the records were kept, would tell which.",
    "falling": "Early failures would do that, and so would a mix of unequal units, each with a constant rate. To tell "
    "which, compare batches, sites or causes of failure with {@groups}.",
    "bathtub": "That bathtub shape would come from early failures and then wear-out, or from a weak batch among units "
    "that age. " + _IN_TWO_PARTS,
    "hump": "Fatigue and repair times often look like that, and so does a mix of units that wear out at unequal "
    "speeds. To tell which, compare batches or sites with {@groups}.",
}
_REGULAR = "A recovery time after each event would do that, and so would a schedule, or close events recorded as one."
_UNEVEN = "Events that come in bursts would do that, and so would a rate that varies, or a mix of unequal sources."
_OF_GAPS = {
    "rising": _REGULAR + " How the log was kept would tell which.",
    "falling": _UNEVEN + " Look at whether events that came close together had one cause.",
    "bathtub": "Bursts among otherwise regular events would do that, and so would a mix of two sources. "
    "Look at whether events that came close together had one cause.",
    "hump": "A recovery time together with a rate that varies would do that, and so would a mix of regular sources. "
    "To tell which, compare the sources with {@groups}.",
}


def _causes(v: Values) -> str:
    if v["kind"] == "dead_time":
        return (
            "A dead time would do that, and so would short times that went unrecorded, or a hazard that starts low "
            "and rises. To tell which, test only the time beyond it with {value:@threshold}: a hazard that goes on "
            "rising would still show."
        )
    if v["kind"] == "pile":
        return (
            "Units that were still running at the end would do that, and so would a fixed age of replacement. If "
            "they had not failed, mark them so in an event flag, and give that with {@event}."
        )
    if v["kind"] == "cutoff":
        return "A limit on what could be recorded would do that, and so would sharp wear-out or a schedule. " + (
            "How the log was kept would tell which."
            if v["gaps"]
            else "If there was such a limit, use {value:@cutoff}, or the true limit if you know it."
        )
    return (_OF_GAPS if v["gaps"] else _OF_LIVES)[v["kind"]]


def _few_rows(v: Values) -> str:
    total, noun = v["short"] + v["long"], "gap" if v["gaps"] else "value"
    kinds = " and ".join(f"{v[kind]} very {kind}" for kind in ("short", "long") if v[kind])
    slips = {
        "short": "a duplicate entry" if v["gaps"] else "a false start",
        "long": "an outage of the log" if v["gaps"] else "a wrong unit",
    }
    causes = [*(slips[kind] for kind in slips if v[kind]), *["a slip of the decimal point"] * (not v["gaps"])]
    it, are = ("it", "it is") if total == 1 else ("them", "they are")
    rejection = "rejection of the exponential" if v["ranking"] else "rejection"
    sway = " So few rows may also decide which model fits best, and its numbers." * v["ranking"]
    return (
        f"The {rejection} rests on {kinds} {noun}{'s' * (total > 1)}, at {{where}}. Without {it}, the rest are "
        f"compatible with an exponential distribution ({{p}}). Check {it} against the source, for "
        f"{join_words(causes, 'or')}. If {are} right, the rejection stands: real but rare extremes look "
        f"just the same.{sway}"
    )


define(
    departure_rising=_finding("rising"),
    departure_falling=_finding("falling"),
    departure_bathtub=_finding("bathtub"),
    departure_hump=_finding("hump"),
    departure_dead_time=_finding("dead_time"),
    departure_cutoff=_finding("cutoff"),
    departure_pile=_finding("pile"),
    hint_of_pile=_finding("pile", hint=True),
    hint_of_rising=_finding("rising", hint=True),
    hint_of_falling=_finding("falling", hint=True),
    hint_of_bathtub=_finding("bathtub", hint=True),
    hint_of_hump=_finding("hump", hint=True),
    hint_of_dead_time=_finding("dead_time", hint=True),
    hint_of_cutoff=_finding("cutoff", hint=True),
    departure_neither="The hazard (the failure rate among survivors) neither clearly rises nor clearly falls with age.",
    departure_causes=_causes,
    departure_by_pile="The values piled at {value:.6g} could do that by themselves. Settle what they stand for before "
    "you look for a cause.",
    few_rows=_few_rows,
    quoted_with_few_rows="These numbers are read from all the data, with no model: a model would be chosen by those "
    "few rows.",
    weibull_shape=lambda v: (
        "The Weibull shape is {shape:n3} ({level:pct} interval {low:n3} to {high:n3}); an exponential has shape 1."
    ).replace("n3", "n3" if v["events"] < 20_000 else "n5"),
    little_detectable=lambda v: (
        "With only {events} events, little could have been detected"
        + (": Weibull shapes from {low:n3} to {high:n3} fit too." if "low" in v else ".")
    ),
)
