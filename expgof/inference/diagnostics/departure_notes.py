"""What a summary says of the departure. The sentences are in ``expgof.present.messages.departure``."""

from expgof.core.notes import Note
from expgof.inference.diagnostics.departure import Departure
from expgof.inference.results import Result

_FEW_EVENTS = 25
"""Below this, a verdict of "compatible" comes with a caution. The log of a Weibull shape has a standard error near
0.78/√d, so with 25 failures its 95% interval still spans a factor of 1.8. The figure was set by judgement."""

_CODES = {  # after a rejection, and short of one
    "rising": ("departure_rising", "hint_of_rising"),
    "falling": ("departure_falling", "hint_of_falling"),
    "bathtub": ("departure_bathtub", "hint_of_bathtub"),
    "hump": ("departure_hump", "hint_of_hump"),
    "dead_time": ("departure_dead_time", "hint_of_dead_time"),
    "cutoff": ("departure_cutoff", "hint_of_cutoff"),
    "pile": ("departure_pile", "hint_of_pile"),
    "neither": ("departure_neither", "departure_neither"),
}


def departure_sentences(
    departure: Departure,
    verdict: Result,
    events: int,
    unit: str | None,
    *,
    gaps: bool = False,
    some_ages: bool = False,
    pile: float | None = None,
) -> tuple[Note, ...]:
    """The shape, and after a rejection the causes that would fit it. Nothing, where a few rows make the shape.

    ``pile`` is the smallest value, if too many share it. That bends the hazard, so it is the first cause to rule out.
    """
    if departure.few_rows:
        return ()
    kind = "pile" if departure.option == "event" else departure.direction
    finding, hint = _CODES[kind]
    facts = {"age": departure.age, "value": departure.value, "unit": f" {unit}" if unit else ""}
    scope = {"sides": departure.sides or (True, True), "rounded": departure.if_rounded, "some_ages": some_ages}
    sentences = [Note(finding if verdict.reject else hint, departure.option, **facts, **scope)]
    if verdict.reject and pile is not None and kind not in ("neither", "cutoff", "pile"):
        sentences.append(Note("departure_by_pile", value=pile))
    elif verdict.reject and kind != "neither" and all(departure.sides or ()):
        sentences.append(Note("departure_causes", departure.option, kind=kind, value=departure.value, gaps=gaps))
    interval = departure.shape_interval
    bounds = {"low": interval[0], "high": interval[1]} if interval else {}
    if interval:
        shape, level = departure.weibull_shape, 1 - verdict.alpha
        sentences.append(Note("weibull_shape", shape=shape, level=level, events=events, **bounds))
    if not (verdict.reject or verdict.undecided) and events < _FEW_EVENTS:
        sentences.append(Note("little_detectable", events=events, **bounds))
    return tuple(sentences)
