"""Picking tests and their parameters, and alternatives."""

from collections.abc import Sequence

import streamlit as st

from expgof.api.menus import ALTERNATIVES, FIT_TESTS, MODEL_TESTS, TESTS_BY_PAPER
from expgof.core.errors import DataError
from expgof.present.titles import alternative_title, test_title
from expgof.statistics import CATALOGUE, COMBINED, Spec, parse_spec
from expgof.statistics.specs import DEFAULT_TESTS
from expgof.studies.alternatives import built_in
from expgof.ui import controls, text
from expgof.ui.internals import DeltaGenerator
from expgof.ui.visitor import visitor

BY_FAMILY = sorted(CATALOGUE, key=lambda name: CATALOGUE[name].family)
_CHOICES = {"auto": "Chosen by smallest p-value", "bootstrap": "Chosen by bootstrap"}
_USUAL = (["-"], list(DEFAULT_TESTS), list(MODEL_TESTS), list(FIT_TESTS))
_SETS = {
    "Recommended": list(DEFAULT_TESTS),
    **TESTS_BY_PAPER,
    f"All {len(CATALOGUE)}": BY_FAMILY,
    **{
        f"Family: {entry.family}": [n for n in BY_FAMILY if CATALOGUE[n].family == entry.family]
        for entry in map(CATALOGUE.__getitem__, BY_FAMILY)
    },
}


def test_label(spec: str) -> str:
    """A default is left out, so that a test at its default and at a chosen value never share a label."""
    return test_title(spec, with_default=False)


def _parameter(setting: controls.Setting, specs: list[str], place: int, spec: Spec, n: int) -> None:
    parameter, key = spec.entry.parameter, f"parameter:{setting.name}:{place}:{spec.name}"
    assert parameter is not None
    current = spec.text.partition(":")[2].strip().lower() or "default"
    offered = ["default", "auto", *["bootstrap"] * parameter.bootstrap, *(f"{value:g}" for value in parameter.grid(n))]

    def changed() -> None:
        word = st.session_state[key] or "default"
        new = spec.name if word == "default" else f"{spec.name}:{word}"
        try:
            parse_spec(new)
            setting.set(list(dict.fromkeys([*specs[:place], new, *specs[place + 1 :]])))
        except DataError as problem:
            st.session_state[f"{key}:refused"] = problem

    st.session_state[key] = current
    st.selectbox(
        text.plain(f"{parameter.symbol} of {spec.title}"),
        list(dict.fromkeys([*offered, current])),
        key=key,
        on_change=changed,
        accept_new_options=True,
        format_func=lambda word: {"default": f"Default ({parameter.default_text})", **_CHOICES}.get(word, word),
        help=text.plain(
            f"Sets {parameter.meaning}: {parameter.range}. Pick or type a value. Or let the data "
            "choose it, and the p-value allows for that."
        ),
        width=300,
    )
    if refused := st.session_state.pop(f"{key}:refused", None):
        text.error(refused)


def tests_panel(label: str, *settings: str) -> DeltaGenerator:
    """Folded away, unless the link that opened the page chose one of these settings."""
    key, asked = f"panel:{settings[0]}", visitor().link
    st.session_state.setdefault(f"{key}:open", any(asked.get(name, ["-"]) not in _USUAL for name in settings))
    return st.expander(label, st.session_state[f"{key}:open"], icon=":material/checklist:", key=key)


def choose_tests(name: str, default: Sequence[str], *, with_verdict: bool = False, hint: str = "") -> list[str]:
    """Specs, as the library takes them."""
    return controls.open_choices(
        "Tests",
        name,
        [COMBINED] * with_verdict + BY_FAMILY,
        list(default),
        parse_spec,
        format_func=test_label,
        placeholder="Search by name",
        help=f"{hint} Type a name or an author, or enter a code such as `baringhaus_henze:2.5`. "
        "The page Learn says what each test detects.",
    )


def choose_set(name: str, *, with_verdict: bool = False) -> None:
    def use_set() -> None:
        if chosen := st.session_state[f"set:{name}"]:
            controls.Setting(name).set([COMBINED] * with_verdict + _SETS[chosen])
        st.session_state[f"set:{name}"] = None

    st.selectbox(
        "Ready-made sets",
        list(_SETS),
        None,
        key=f"set:{name}",
        on_change=use_set,
        placeholder="Choose a set",
        width=300,
    )


def choose_parameters(name: str, specs: list[str], n: int) -> None:
    """``n`` sets the grids that are offered."""
    for place, spec in enumerate(map(parse_spec, specs)):
        if spec.entry.parameter:
            _parameter(controls.Setting(name), specs, place, spec, n)


def pick_tests(name: str, default: Sequence[str], n: int, *, with_verdict: bool = False) -> list[str]:
    """The tests, the ready-made sets and the parameters, together."""
    main, side = st.columns([3, 1])
    with main:
        specs = choose_tests(name, default, with_verdict=with_verdict)
    with side:
        choose_set(name, with_verdict=with_verdict)
    if any(parse_spec(spec).entry.parameter for spec in specs):
        with st.expander("Tuning parameters", key=f"parameters:{name}"), st.container(horizontal=True):
            choose_parameters(name, specs, n)
    return specs


_ALTERNATIVES = sorted(ALTERNATIVES, key=alternative_title)
_ALTERNATIVE_HINT = "What the data might really be. Pick one, or type a code of your own, such as `weibull:1.3`."


def pick_alternatives(name: str, default: Sequence[str]) -> list[str]:
    return controls.open_choices(
        "Alternatives",
        name,
        _ALTERNATIVES,
        list(default),
        built_in,
        format_func=alternative_title,
        help=_ALTERNATIVE_HINT,
    )


def pick_alternative(label: str, name: str, default: str) -> str:
    """One, picked or typed. What is no alternative is refused beside the box, and the last good one stays."""
    setting, key = controls.Setting(name), f"widget:{name}"
    value = setting.get(default, lambda words: built_in(words[-1]).label)

    def changed() -> None:
        try:
            setting.set(built_in(st.session_state[key] or default).label)
        except DataError as problem:
            st.session_state[f"{key}:refused"] = problem

    st.session_state[key] = value
    offered = list(dict.fromkeys([*_ALTERNATIVES, value]))
    st.selectbox(
        label,
        offered,
        key=key,
        on_change=changed,
        accept_new_options=True,
        format_func=controls.distinct(offered, alternative_title),
        help=_ALTERNATIVE_HINT,
    )
    if refused := st.session_state.pop(f"{key}:refused", None):
        text.error(refused)
    return value
