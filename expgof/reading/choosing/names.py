"""What two columns' names and places say of whether a flag belongs to a time."""

import re

from expgof.reading import words

_OF_TIMES = words.LIFETIME | words.UNITS.keys() | {"t", "tt", "to", "until", "at", "of", "in", "since", "age"}
_OF_FLAGS = {"status", "stat", "state", "event", "flag", "ind", "indicator", "delta", "is", "had", "has", "code", "d"}
_GLUED_TIME = re.compile(r"^(?:time|days|zeit)(?:to)?|(?:time|days|months|years|zeit|dauer)$")
_GLUED_FLAG = re.compile(r"^(?:status|stat|event|cens)|(?:status|stat|event|cens|ind)$")

BY_NAME = 4.0
"""The points for a shared stem or suffix. Like all points, they are rough natural logarithms of odds."""


def _stem(name: str, generic: set[str] | frozenset[str], glued: re.Pattern[str]) -> str:
    return "".join(glued.sub("", word) for word in words.split_words(name) if word not in generic)


def _abbreviates(short: str, word: str) -> bool:
    letters = iter(word)
    return short[0] == word[0] and len(word) <= 2 * len(short) and all(letter in letters for letter in short)


def name_affinity(flag: str, time: str) -> float:
    """Points for "s2" with "y2", "leak" with "leak_days" and "da" with "ta"; fewer for "recur" with "rtime"."""
    digits = re.findall(r"\d+", flag), re.findall(r"\d+", time)
    if all(digits):
        return BY_NAME * (digits[0] == digits[1])
    own, theirs = _stem(flag, _OF_FLAGS | words.NAMES_EITHER, _GLUED_FLAG), _stem(time, _OF_TIMES, _GLUED_TIME)
    if not own or not theirs:
        return 0.0
    shorter, longer = sorted((own, theirs), key=len)
    if own == theirs or (len(shorter) >= 3 and (shorter in longer or (len(shorter) > 4 and own[:4] == theirs[:4]))):
        return BY_NAME
    if len(shorter) >= 3 and _abbreviates(shorter, longer):
        return BY_NAME  # "strk" for "stroke"
    if theirs[0] == "t" and len(own) > 1 and own[1:] == theirs[1:]:
        return BY_NAME
    return BY_NAME / 2 if len(theirs) <= 2 < len(time) and own[0] == theirs[0] else 0.0


def place_affinity(flag: int, time: int) -> float:
    """A flag most often stands just after its time, and next most often just before."""
    return {1: 2.0, -1: 1.0}.get(flag - time, 0.0)


def names_a_time(name: str, like: str) -> bool:
    """Whether a name is that of a time, or is built as the name ``like`` is: "y1" like "y2", "tc" like "ta"."""
    if words.names_lifetime(name) or any(_GLUED_TIME.search(word) for word in words.split_words(name)):
        return True
    return (len(name) == len(like) == 2 and name[0] == like[0]) or (
        name != like and re.sub(r"\d+", "", name) == re.sub(r"\d+", "", like) != "column "
    )
