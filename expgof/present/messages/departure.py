"""How the data depart from the exponential."""

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

_HINT = "There is a hint, short of a rejection, that "
_HAZARD = "the hazard (the failure rate among survivors) "
_RISING = _HAZARD + "rises with age, as with wear-out."
_FALLING = _HAZARD + "falls with age, as with early failures or a mix of populations."
_BATHTUB = _HAZARD + (
    "falls until about {age:n2}{unit} and then rises, like a bathtub: early failures, and then wear-out."
)
_HUMP = _HAZARD + "rises until about {age:n2}{unit} and then falls, as with repair times or fatigue."
_DEAD_TIME = (
    "nothing ends before {age:n}{unit}, as with a dead time, and the hazard is steady after that. To test only the "
    "time beyond it, use {value:@threshold}."
)
_CUTOFF = (
    "the values stop short at {age:n}{unit}, as if longer ones could not be recorded. If that is so, use "
    "{value:@cutoff}, or the true limit if you know it."
)
_PILE = (
    "the values pile up at {age:n}{unit}, as if the test stopped there. If those units were still running, mark them "
    "so in an event flag, and give that with {@event}."
)


def _stated(finding: str) -> str:
    return finding[0].upper() + finding[1:]


define(
    departure_rising=_stated(_RISING),
    departure_falling=_stated(_FALLING),
    departure_bathtub=_stated(_BATHTUB),
    departure_hump=_stated(_HUMP),
    departure_dead_time=_stated(_DEAD_TIME),
    departure_cutoff=_stated(_CUTOFF),
    departure_pile=_stated(_PILE),
    hint_of_rising=_HINT + _RISING,
    hint_of_falling=_HINT + _FALLING,
    hint_of_bathtub=_HINT + _BATHTUB,
    hint_of_hump=_HINT + _HUMP,
    hint_of_dead_time=_HINT + _DEAD_TIME,
    hint_of_cutoff=_HINT + _CUTOFF,
    hint_of_pile=_HINT + _PILE,
    departure_neither="The hazard (the failure rate among survivors) neither clearly rises nor clearly falls with age.",
    weibull_shape=lambda v: (
        "The Weibull shape is {shape:n3} ({level:pct} interval {low:n3} to {high:n3}); an exponential has shape 1."
    ).replace("n3", "n3" if v["events"] < 20_000 else "n5"),
    little_detectable=lambda v: (
        "With only {events} events, little could have been detected"
        + (": Weibull shapes from {low:n3} to {high:n3} fit too." if "low" in v else ".")
    ),
)
