"""How the data depart from the exponential."""

from expgof.present.wording import define

_HINT = "There is a hint, short of a rejection, that "
_FINDINGS = {
    "rising": "the hazard (the failure rate among survivors) rises with age, as with wear-out.",
    "falling": "the hazard (the failure rate among survivors) falls with age, as with early failures or a mix of "
    "populations.",
    "bathtub": "the hazard (the failure rate among survivors) falls until about {age:n2}{unit} and then rises, like a "
    "bathtub: early failures, and then wear-out.",
    "hump": "the hazard (the failure rate among survivors) rises until about {age:n2}{unit} and then falls, as with "
    "repair times or fatigue.",
    "dead_time": "nothing ends before {age:n}{unit}, as with a dead time, and the hazard is steady after that. To test "
    "only the time beyond it, use {value:@threshold}.",
    "cutoff": "the values stop short at {age:n}{unit}, as if longer ones could not be recorded. If that is so, use "
    "{value:@cutoff}, or the true limit if you know it.",
}
_PILE = (
    "the values pile up at {age:n}{unit}, as if the test stopped there. If those units were still running, mark them "
    "so in an event flag, and give that with {@event}."
)

define(
    **{f"departure_{kind}": text[0].upper() + text[1:] for kind, text in _FINDINGS.items()},
    **{f"hint_of_{kind}": _HINT + text for kind, text in _FINDINGS.items()},
    departure_pile=_PILE[0].upper() + _PILE[1:],
    hint_of_pile=_HINT + _PILE,
    departure_neither="The hazard (the failure rate among survivors) neither clearly rises nor clearly falls with age.",
    weibull_shape=lambda v: (
        "The Weibull shape is {shape:n3} ({level:pct} interval {low:n3} to {high:n3}); an exponential has shape 1."
    ).replace("n3", "n3" if v["events"] < 20_000 else "n5"),
    largest_gap="At any age, the share that has failed is within {points:n2} percentage points of the exponential's.",
    small_departure="The departure is detectable but small: at any age, the share that has failed is within "
    "{points:n2} percentage points of the exponential's. It may not matter, unless the very shortest or longest "
    "lives do.",
    little_detectable=lambda v: (
        "With only {events} events, little could have been detected"
        + (": Weibull shapes from {low:n3} to {high:n3} fit too." if "low" in v else ".")
    ),
)
