"""Widgets whose values stay with the visitor and, unless they describe the visitor's own data, in the address."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from expgof.core.errors import DataError
from expgof.ui.internals import DeltaGenerator
from expgof.ui.text import error
from expgof.ui.visitor import DataSource, visitor

T = TypeVar("T")

_NONE = "-"
_folded_away = ContextVar("folded_away", default=False)


@dataclass(frozen=True)
class Panel:
    """An expander whose controls are drawn only while it is open. Closed, they still give their values.

    The browser builds whatever it is sent, seen or not, and the page's plots would wait for that.
    """

    place: DeltaGenerator
    is_open: bool

    @classmethod
    def of(cls, label: str, name: str, *, is_open: bool = False, icon: str | None = None) -> "Panel":
        place = st.expander(label, is_open, key=f"panel:{name}", icon=icon, on_change="rerun")
        return cls(place, bool(place.open))

    @contextmanager
    def inside(self, place: DeltaGenerator | None = None) -> Iterator[None]:
        """``place`` is a container that was made inside it earlier."""
        token = _folded_away.set(not self.is_open)
        try:
            with place or self.place:
                yield
        finally:
            _folded_away.reset(token)


def _words(value: Any) -> list[str]:
    if isinstance(value, list):
        return [word for item in value for word in _words(item)] or [_NONE]
    return [_NONE if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)]


def _write_to_address(name: str, words: list[str]) -> None:
    if (address := st.session_state.get("address")) is not None:
        address[name] = words
    elif st.query_params.get_all(name) != words:  # a fragment is running without its page
        st.query_params[name] = words


def distinct(options: Sequence[T], label_of: Callable[[T], Any]) -> Callable[[T], Any]:
    """Streamlit tells options apart by their labels. So one whose label is taken shows its own value too."""
    labels: dict[T, Any] = {}
    taken = set()
    for option in dict.fromkeys(options):
        label = label_of(option)
        labels[option] = f"{label} ({option})" if label in taken else label
        taken.add(label)
    return lambda option: labels[option] if option in labels else label_of(option)


def _labelled(options: Sequence[Any], more: dict[str, Any]) -> dict[str, Any]:
    return more | {"format_func": distinct(options, more["format_func"])} if "format_func" in more else more


def arrive_at(page: str) -> None:
    """On a new page the browser draws each widget afresh, and shows its first option unless given its value again."""
    if st.session_state.get("page") != page:
        for key in [key for key in st.session_state if str(key).startswith("widget:")]:
            del st.session_state[key]
        st.session_state["page"] = page


@dataclass(frozen=True)
class Setting:
    """One value of the view. With ``of``, each data source has its own."""

    name: str
    of: DataSource | None = None
    optional: bool = False
    """None means that it is not in use, and then the address leaves it out."""

    @property
    def key(self) -> str:
        return self.name if self.of is None else f"{self.of.key}/{self.name}"

    def set(self, value: Any) -> None:
        visitor().view[self.key] = value

    def held(self) -> Any:
        """The value that was last set, if any."""
        return visitor().view.get(self.key)

    def is_chosen(self, *usual: str) -> bool:
        """Whether the visitor or the link gave it a value, other than these, before its control is drawn."""
        return visitor().link.get(self.name, _words(self.held()))[-1] not in (_NONE, *usual)

    def get(self, default: T, parse: Callable[[list[str]], T]) -> T:
        """``parse`` reads the address's words, and raises ValueError if they do not fit."""
        mine, linked = visitor(), self.of is None or self.of.kind == "example"
        if linked and (words := mine.link.pop(self.name, None)) is not None:
            try:
                if words == _words(default):  # it stays a default, and goes on following whatever it depends on
                    mine.view.pop(self.key, None)
                else:
                    self.set(parse(words))
            except ValueError:
                mine.unreadable.append(self.name)
        value: T = mine.view.get(self.key, default)
        if value != default:
            try:
                parse(_words(value))  # the choices may have changed since
            except ValueError:
                value = default
        unused = self.optional and value is None and default is None
        if linked and not unused and not (isinstance(value, str) and value in mine.own):
            _write_to_address(self.name, _words(value))
        return value

    def show(
        self, widget: Callable[..., Any], label: str, default: T, parse: Callable[[list[str]], T], **options: Any
    ) -> T:
        value, key = self.get(default, parse), f"widget:{self.key}"
        if _folded_away.get():
            return value
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        options = _labelled(options.get("options", ()), options)
        widget(label, key=key, on_change=lambda: self.set(st.session_state[key]), **options)
        return value


def last_word(words: list[str]) -> str | None:
    return None if words[-1] in ("", _NONE) else words[-1]


def typed(label: str, setting: Setting, **more: Any) -> str | None:
    """A line of text, or None if it is empty."""
    value, key = setting.get(None, last_word), f"widget:{setting.key}"
    if _folded_away.get():
        return value
    st.session_state[key] = value or ""
    st.text_input(label, key=key, on_change=lambda: setting.set(st.session_state[key].strip() or None), **more)
    return value


def _among(options: Sequence[T], word: str) -> T:
    return options[[_words(option)[0] for option in options].index(word)]


def choice(
    label: str,
    name: str,
    options: Sequence[T],
    default: T,
    *,
    of: DataSource | None = None,
    widget: Callable[..., Any] = st.selectbox,
    **more: Any,
) -> T:
    return Setting(name, of).show(
        widget, label, default, lambda words: _among(options, words[-1]), options=options, **more
    )


def tabs(name: str, labels: Sequence[str]) -> str:
    """Like tabs, but only the open one runs."""
    return choice(
        "View",
        name,
        labels,
        labels[0],
        widget=st.segmented_control,
        required=True,
        label_visibility="collapsed",
        wrap=True,
    )


def choices(
    label: str, name: str, options: Sequence[T], default: list[T], *, of: DataSource | None = None, **more: Any
) -> list[T]:
    def parse(words: list[str]) -> list[T]:
        return [] if words == [_NONE] else [_among(options, word) for word in dict.fromkeys(words)]

    return Setting(name, of).show(st.multiselect, label, default, parse, options=options, wrap=True, **more)


def checked_words(check: Callable[[str], object]) -> Callable[[list[str]], list[str]]:
    """A parser for a list of specs, each of which must pass the check."""

    def parse(words: list[str]) -> list[str]:
        words = [] if words == [_NONE] else list(dict.fromkeys(words))
        for word in words:
            check(word)
        return words

    return parse


def open_choices(
    label: str, name: str, options: Sequence[str], default: list[str], check: Callable[[str], object], **more: Any
) -> list[str]:
    """A list to pick from or type into. What fails the check is refused beside it, and the rest stays."""
    setting, key = Setting(name), f"widget:{name}"
    value = setting.get(default, checked_words(check))

    def changed() -> None:
        kept = []
        for word in st.session_state[key]:
            try:
                check(word)
                kept.append(word)
            except DataError as problem:
                st.session_state[f"{key}:refused"] = problem.note
        setting.set(kept)

    st.session_state[key] = value
    offered = list(dict.fromkeys([*options, *value]))
    more = _labelled(offered, more)
    st.multiselect(
        label, offered, key=key, on_change=changed, accept_new_options=True, select_all=False, wrap=True, **more
    )
    if refused := st.session_state.pop(f"{key}:refused", None):
        error(refused)
    return value


def number(
    label: str,
    name: str,
    default: T,
    low: float,
    high: float | None = None,
    *,
    of: DataSource | None = None,
    widget: Callable[..., Any] = st.number_input,
    **more: Any,
) -> T:
    """Whole if ``low`` is an int. A number out of range is refused beside its box, and the last good one stays."""

    def parse(words: list[str]) -> Any:
        if default is None and words == [_NONE]:
            return None
        value = type(low)(words[-1])
        if not low <= value <= (1e300 if high is None else high) or not math.isfinite(value):
            raise ValueError(name)
        return value

    setting = Setting(name, of, optional=True)
    if widget != st.number_input:
        return setting.show(widget, label, default, parse, min_value=low, max_value=high, **more)
    value, key = setting.get(default, parse), f"widget:{setting.key}"
    if _folded_away.get():
        return value

    def changed() -> None:
        entered = st.session_state[key]
        try:
            setting.set(parse(_words(entered)))
        except ValueError:
            st.session_state[f"{key}:refused"] = entered

    st.session_state[key] = value
    # Given no bounds, the box hands over whatever was typed, and a refusal can be a sentence.
    more = {"step": 1 if isinstance(low, int) else 0.01, **({"value": None} if default is None else {}), **more}
    st.number_input(label, key=key, on_change=changed, **more)
    if (refused := st.session_state.pop(f"{key}:refused", None)) is not None:
        error(DataError.of("out_of_range", given=refused, low=low, high=high, kept=value))
    return value


def switch(label: str, name: str, default: bool = False, *, of: DataSource | None = None, **more: Any) -> bool:
    return Setting(name, of).show(st.checkbox, label, default, lambda words: _among([False, True], words[-1]), **more)
