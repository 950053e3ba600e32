"""The options that say what the values mean, each declared once, as a field of ``DataKeywords``.

From its declaration come its keyword and help in every public function, its flag, its control in the app, and its
refusal by whatever cannot honour it.
"""

import enum
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, make_dataclass
from typing import Annotated, Any, Self, TypedDict, get_type_hints

import numpy as np

from expgof.core.checks import check_choice, is_number
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note

ROUNDINGS = ("nearest", "down", "up")
CENSORINGS = ("rounded", "exact")


class Use(enum.Flag):
    """What an option can be asked to serve. Intervals and a model check are lifetimes too, and must meet both."""

    LIFETIMES = enum.auto()
    INTERVALS = enum.auto()
    LOG = enum.auto()
    MODEL_CHECK = enum.auto()
    ANY = LIFETIMES | INTERVALS | LOG | MODEL_CHECK


@dataclass(frozen=True)
class Flag:
    """An option on the command line, where it is its keyword with dashes."""

    help: str
    metavar: str | tuple[str, ...] | None = None
    """A tuple for several values."""
    words: Mapping[str, Any] = field(default_factory=dict)
    """What may be typed in place of a number, and the value that each stands for."""
    parse: Callable[[str], Any] = float


@dataclass(frozen=True)
class Control:
    """An option in the app, where a link names it by its keyword."""

    label: str
    help: str = ""
    titles: Mapping[str, str] = field(default_factory=dict)
    """What people see in place of a value."""
    unset: str = "Not sure"
    """The first of the choices, which leaves the option unstated."""
    matters: Callable[[Data], bool] = lambda data: True
    """It is shown where it applies, and this holds."""


@dataclass(frozen=True, kw_only=True)
class Option:
    """One data option. With ``choices`` it is a menu, with the default False a switch, and otherwise a number."""

    doc: str
    """As NumPy's docstrings have it: the type, and then the meaning on the lines below."""
    default: Any = None
    choices: tuple[str, ...] = ()
    check: Callable[[Any], Any] | None = None
    """Gives the value in its one spelling, or raises ``DataError``. Menus and switches need none."""
    applies: Use = Use.ANY
    """Elsewhere it is refused."""
    harmless: tuple[Any, ...] = ()
    """Values that only say what holds anyway where the option does not apply, and so are never refused."""
    makes_log: bool = False
    """With it, the rows are the times of events."""
    apply: Callable[[Data, Any], Data] | None = None
    """Transforms the checked rows of one sample or group. Each must keep its place, though more may follow them."""
    per_row: bool = False
    """It may have a value for each row. A ``Data`` has a field of the same name."""
    read_as: str | None = None
    """The reading option that supplies it inside the ``Data``. That one's flag serves, and so it has none here."""
    before_reading: bool = False
    """The reader takes it too."""
    flag: Flag | None = None
    control: Control | None = None

    @property
    def is_switch(self) -> bool:
        return self.default is False

    def checked(self, name: str, value: Any) -> Any:
        if self.check:
            return self.check(value)
        if self.choices and value is not None:
            return check_choice(name, value, self.choices)
        if self.is_switch and not isinstance(value, bool | np.bool_):
            raise DataError.of("bad_switch", name, name=name, given=value)
        return value

    def is_default(self, value: Any) -> bool:
        return _is_among(value, [self.default])


def _is_among(value: Any, words: Iterable[Any]) -> bool:
    """``value in words``, for a value that may be an array."""
    return (value is None or isinstance(value, str | bool | np.bool_ | int | float)) and value in words


def _lowered(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _check_threshold(given: Any) -> Any:
    value = _lowered(given)
    if not (value >= 0 if is_number(value) else _is_among(value, (None, "min"))):
        raise DataError.of("bad_threshold", "threshold", given=value)
    return value


def _check_resolution(given: Any) -> Any:
    value = _lowered(given)
    if not (value > 0 if is_number(value) else _is_among(value, (None, "auto"))):
        raise DataError.of("bad_resolution", "resolution", given=value)
    return value


def _parse_moment(text: str) -> float | str | None:
    try:
        return None if text.lower() in ("", "-", "none") else float(text)
    except ValueError:
        return text  # a date, which the log's own calendar reads


def _running_sum(data: Data, _: bool) -> Data:
    """The times of the events: each row ends its own gap, and a last row starts the first."""
    if data.counts is not None and (data.counts != 1).any():
        raise DataError.of("counts_have_no_order", "in_order")
    event = None if data.event is None else np.r_[data.event, True]
    return Data(np.r_[np.cumsum(data.values), 0], event, unit=data.unit, resolution=data.resolution, gaps=True)


class DataKeywords(TypedDict, total=False):
    """The data options, as the keywords of a public function."""

    event: Annotated[
        Any,
        Option(
            doc="""array_like, optional
            True or 1 where the event was seen; False or 0 where the unit was still running.""",
            per_row=True,
            read_as="event",
        ),
    ]
    threshold: Annotated[
        float | str | None,
        Option(
            doc="""float or "min", optional
            Use the life that remains beyond this age. "min" says that the origin is unknown.""",
            check=_check_threshold,
            applies=Use.ANY & ~Use.MODEL_CHECK,
            before_reading=True,
            flag=Flag("use residual lives; min: unknown origin", "T|min", {"min": "min"}),
            control=Control(
                "Count time from",
                "Test only the life left beyond an age, or allow for a dead time before which nothing can fail.",
                {"min": "An unknown origin"},
                unset="Zero",
            ),
        ),
    ]
    resolution: Annotated[
        float | str | None,
        Option(
            doc="""float, "auto" or None
            The step that the values were rounded to. "auto" finds it, and None says that they are exact.""",
            default="auto",
            check=_check_resolution,
            applies=Use.ANY & ~Use.INTERVALS,
            harmless=(None,),
            flag=Flag("the rounding step, auto or none", "R", {"auto": "auto", "none": None}),
            control=Control("Step", "Leave at 0 to have it found.", {"None": "None: values are exact"}),
        ),
    ]
    rounding: Annotated[
        str | None,
        Option(
            doc="""{"nearest", "down", "up"}, optional
            Its direction. If it is not stated, a test rejects only if it does under each that the values allow.""",
            choices=ROUNDINGS,
            applies=Use.ANY & ~Use.INTERVALS,
            flag=Flag("its direction (default: any that the values allow)"),
            control=Control(
                "Rounding",
                "Rounding that is ignored makes tests reject true exponentials.",
                {"nearest": "To the nearest step", "down": "Down, like ages", "up": "Up, like days begun"},
                unset="Find out from the data",
            ),
        ),
    ]
    censoring: Annotated[
        str | None,
        Option(
            doc="""{"rounded", "exact"}, optional
            For rounded data. "rounded", the default, takes censoring times as rounded like the rest. "exact" says that
            a censored unit survived to the very age given, and that ages at entry are exact.""",
            choices=CENSORINGS,
            applies=Use.ANY & ~Use.INTERVALS,
            harmless=("exact",),
            flag=Flag("exact: a censored unit survived to the very age given (default: rounded like the rest)"),
            control=Control(
                "Running times",
                "In a warranty table or a life table, a unit that is still running has survived to the very age given. "
                "Ages at entry are read in the same way.",
                {"rounded": "Rounded like the failures", "exact": "Exact: survived to that very age"},
                matters=lambda data: data.entry is not None or (data.event is not None and not data.event.all()),
            ),
        ),
    ]
    gaps: Annotated[
        bool,
        Option(
            doc="""bool
            The values are the times of events, so use the gaps between them.""",
            default=False,
            applies=Use.LIFETIMES | Use.LOG,
            makes_log=True,
            read_as="gaps",
            before_reading=True,
            control=Control(
                "The numbers are event times",
                "Tests the gaps between readings of a running clock or odometer. Timestamps need no tick.",
            ),
        ),
    ]
    counts: Annotated[
        Any,
        Option(
            doc="""array_like, optional
            How many units each value stands for.""",
            per_row=True,
            read_as="count",
        ),
    ]
    upper: Annotated[
        Any,
        Option(
            doc="""array_like, optional
            The life ended after ``data`` and no later than this. Equal: exact. Infinite or missing: still running.
            Where ``data`` is 0 or missing, the unit failed before the first look. No rounding is inferred.""",
            applies=Use.ANY & ~Use.LOG,
            per_row=True,
            read_as="upper",
        ),
    ]
    entry: Annotated[
        Any,
        Option(
            doc="""float or array_like, optional
            The age at which each unit came under observation.""",
            applies=Use.ANY & ~Use.LOG,
            per_row=True,
            read_as="entry",
        ),
    ]
    cutoff: Annotated[
        Any,
        Option(
            doc="""float or array_like, optional
            Longer lives could not have been recorded at all.""",
            applies=Use.ANY & ~Use.LOG,
            per_row=True,
            read_as="cutoff",
            control=Control(
                "Longest time that could be recorded",
                "If longer lives leave no record at all. Leave at 0 for no limit.",
            ),
        ),
    ]
    ids: Annotated[
        Any,
        Option(
            doc="""array_like, optional
            For event times: the machine that each belongs to.""",
            applies=Use.LIFETIMES | Use.LOG,
            makes_log=True,
            per_row=True,
            read_as="id",
        ),
    ]
    window: Annotated[
        Any,
        Option(
            doc="""(start, end), optional
            For event times: when the log was watched, in numbers or dates. Either may be None.""",
            applies=Use.LIFETIMES | Use.LOG,
            makes_log=True,
            flag=Flag(
                "when the log was watched, in numbers or dates; either may be none",
                ("START", "END"),
                parse=_parse_moment,
            ),
            control=Control("When the log was watched"),
        ),
    ]
    in_order: Annotated[
        bool,
        Option(
            doc="""bool
            The values are the gaps between events, in the order in which they came, so check them for a trend too.""",
            default=False,
            applies=Use.LIFETIMES,
            makes_log=True,
            apply=_running_sum,
            flag=Flag("the values are gaps in the order in which they came: check for a trend too"),
            control=Control(
                "The gaps are in order",
                "If the values are the gaps between events, in the order in which they came. Checks for a trend too.",
                matters=lambda data: data.entry is None and data.counts is None,
            ),
        ),
    ]


OPTIONS: dict[str, Option] = {
    name: hint.__metadata__[0] for name, hint in get_type_hints(DataKeywords, include_extras=True).items()
}


def not_for(use: Use) -> list[str]:
    return [name for name, option in OPTIONS.items() if use not in option.applies]


_Fields: Any = make_dataclass(
    "_Fields", [(name, Any, option.default) for name, option in OPTIONS.items()], frozen=True, eq=False
)


class DataOptions(_Fields):  # type: ignore[misc]  # a base that is made from the declarations has no static type
    """The data options of one call: a frozen dataclass with a field for each of ``DataKeywords``."""

    @classmethod
    def of(cls, **given: Any) -> Self:
        """Checks those that can be checked without the data."""
        for name in given.keys() - OPTIONS.keys():
            raise TypeError(f"unexpected keyword argument {name!r}: the data options are {', '.join(OPTIONS)}")
        options = cls(**{name: OPTIONS[name].checked(name, value) for name, value in given.items()})
        if options.rounding and options.resolution is None:
            raise DataError.of("exact_and_rounded", "rounding")
        return options

    @property
    def states_rounding(self) -> bool:
        return self.rounding is not None or self.resolution not in ("auto", None)

    def stated(self, data: Data | None = None) -> dict[str, Any]:
        """Those that are not at their defaults, with those that the data bring inside them."""
        found = {}
        for name, option in OPTIONS.items():
            value = getattr(self, name)
            if data is not None and option.is_default(value) and (option.per_row or option.read_as):
                value = getattr(data, name)
            if not option.is_default(value):
                found[name] = value
        return found

    def refuse_unless(self, use: Use, data: Data | None = None, where: Callable[[], Note] | None = None) -> None:
        """Refuse the first option that does not apply to this use. ``where`` names the rows that are intervals."""
        for name, value in self.stated(data).items():
            refuse_unless(use, name, value, where)


def refuse_unless(use: Use, name: str, value: Any, where: Callable[[], Note] | None = None) -> None:
    """Refuse one stated option, if it does not apply to this use."""
    option = OPTIONS[name]
    if use in option.applies or _is_among(value, option.harmless):
        return
    if use is Use.INTERVALS:
        raise DataError.of("intervals_are_not_rounded", name, name=name, where=where and where())
    if use is Use.MODEL_CHECK:
        raise DataError.of("model_needs_lifetimes" if option.makes_log else "model_needs_whole_lives", name, name=name)
    raise DataError.of("not_for_logs" if use is Use.LOG else "not_for_lifetimes", name, name=name)
