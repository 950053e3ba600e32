"""The lessons' experiments. Each draws its controls, and gives its picture and what it found."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from expgof.core.display import percent
from expgof.figures import lesson_scenes as scenes
from expgof.figures import lessons as pictures
from expgof.figures.frames import frames
from expgof.figures.style import Figure
from expgof.present import lesson_findings as findings
from expgof.present.titles import alternative_title
from expgof.studies import lessons, lessons_on_claims
from expgof.ui import charts, controls

T = TypeVar("T")

_ODD = ("weibull:1.5", "gamma:0.7", "lognormal:0.8", "mixture:0.1,5", "uniform")
_SIMULATED = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1_000, 2_000, 5_000, 10_000)


class Experiment(NamedTuple):
    picture: Figure
    finding: str = ""
    """It is shown only after the guess."""
    answer: int = 0
    """The right guess, for a lesson that leaves it to the experiment."""
    key: str = "lesson"


def guess_setting(key: str) -> controls.Setting:
    return controls.Setting(f"guess_{key}")


def _slider(label: str, name: str, stops: Sequence[T], default: T, words: Callable[[Any], str] = "{:,}".format) -> T:
    return controls.choice(label, name, stops, default, widget=st.select_slider, format_func=words)


def _tenths(label: str, name: str, default: float, low: float, high: float) -> float:
    return controls.number(label, name, default, low, high, step=0.1, widget=st.slider, format="%.1f")


def _counter(label: str, name: str, also: Callable[[], None] = lambda: None) -> int:
    """A button that steps a seed, which the address keeps."""
    setting = controls.Setting(name)
    number = setting.get(1, lambda words: 1 + range(1, 10_001).index(int(words[-1])))

    def step() -> None:
        setting.set(number % 10_000 + 1)
        also()

    st.button(label, on_click=step, icon=":material/casino:")
    return number


def true_plots(revealed: bool) -> Experiment:
    n = _slider("Sample size", "qq_n", [10, 20, 50, 100, 500], 20)
    samples = lessons.true_exponentials(n, _counter("Draw again", "draw"))
    return Experiment(pictures.true_qq_plot(samples), findings.true_plots(n, *lessons.largest_values(n)))


def odd_one(revealed: bool) -> Experiment:
    name = controls.choice("The odd one is drawn from", "odd", _ODD, _ODD[0], format_func=alternative_title)
    n = _slider("Sample size", "odd_n", [10, 20, 50, 100], 20)
    found = lessons.line_up(name, n, _counter("Another line-up", "line_up", lambda: guess_setting("odd").set(None)))
    return Experiment(pictures.line_up_plot(found, revealed), findings.odd_one(found), found.odd)


def memorylessness(revealed: bool) -> Experiment:
    shape = _tenths("Weibull shape (1 is the exponential)", "shape", 1.5, 0.5, 3.0)
    table = lessons.survival_after(shape, _tenths("Age of the used part, in years", "used", 1.0, 0.0, 2.0))
    return Experiment(pictures.memory_plot(table), findings.memorylessness(shape, table))


def buses(revealed: bool) -> Experiment:
    kinds = {0.0: "Clockwork", 0.25: "Nearly regular", 0.5: "Uneven", 1.0: "Random", 1.5: "Bunched"}
    variation = _slider("How the buses run", "buses", list(kinds), 1.0, kinds.__getitem__)
    stop = lessons.bus_stop(variation)
    return Experiment(pictures.bus_plot(stop, revealed), findings.buses(stop, variation))


def pvalue(revealed: bool) -> Experiment:
    with charts.followed():
        count = _slider("Drag to simulate more exponential samples", "simulated", _SIMULATED, 100)
    lesson = lessons.null_lesson()
    keys = charts.follow({"null": frames([pictures.null_traces(lesson, stop) for stop in _SIMULATED])})
    return Experiment(pictures.null_plot(lesson, count), findings.pvalue(lesson.beyond(count), count), key=keys["null"])


def textbook(revealed: bool) -> Experiment:
    lesson = lessons.textbook_ks(_slider("Sample size", "ks_n", [10, 20, 50, 100, 200], 50))
    return Experiment(pictures.textbook_plot(lesson, revealed), findings.textbook(lesson))


def power(revealed: bool) -> Experiment:
    shape = round(_tenths("Weibull shape (1 is the exponential)", "power_shape", 1.3, 0.5, 2.0), 1)
    n = _slider("Sample size", "power_n", lessons.POWER_SIZES, 20)
    if not revealed:
        lives = lessons.MEAN_LIFE * lessons.one_sample(n, shape)
        return Experiment(scenes.sample_scene(lives, f"One sample of {n} parts", "Life (hours)"))
    table, strong = lessons.power_by_size(shape), lessons.power_by_size(lessons.STRONG_WEAR)
    return Experiment(pictures.power_plot(table, strong, n), findings.power(shape, n, table))


def picking(revealed: bool) -> Experiment:
    tried = controls.number("Tests tried", "tried", 10, 1, len(lessons.PICKED_FROM), widget=st.slider)
    n = _slider("Sample size", "picking_n", [10, 20, 50, 100], 50)
    if not revealed:
        return Experiment(scenes.pvalues_scene(lessons.one_samples_pvalues(n)[:tried]))
    alarms, verdict = lessons.picking_alarms(n)
    return Experiment(pictures.picking_plot(alarms, verdict, tried), findings.picking(tried, alarms, verdict))


def rounding(revealed: bool) -> Experiment:
    step = _slider("Rounding step, as a share of the mean", "step", [0.01, 0.02, 0.05, 0.1, 0.2, 0.5], 0.1, percent)
    if not revealed:
        hours = 10 * lessons.one_sample(500, step=step)
        return Experiment(scenes.sample_scene(hours, "500 repairs, as logged", "Repair time (hours)"))
    table = lessons.rounding_alarms(step)
    return Experiment(pictures.rounding_plot(table), findings.rounding(table))


def censoring(revealed: bool) -> Experiment:
    stop = _slider("Hours after which you stop", "stop", [250, 500, 1_000, 2_000, 3_000, 5_000], 1_000)
    if not revealed:
        return Experiment(scenes.units_scene(lessons.MEAN_LIFE * lessons.one_sample(20), stop))
    lesson = lessons.censoring_lesson(stop)
    return Experiment(pictures.censoring_plot(lesson), findings.censoring(lesson))


def compatible(revealed: bool) -> Experiment:
    n = _slider("Sample size", "passed_n", [10, 20, 50, 100], 20)
    found = lessons_on_claims.passed_sample(n, _counter("Another sample that passes", "passed_draw"))
    return Experiment(pictures.passed_plot(found, revealed), findings.compatible(found))


def unseen(revealed: bool) -> Experiment:
    stop = _slider("Hours after which you stop", "unseen_stop", [250, 500, 1_000, 2_000, 3_000, 4_000], 500)
    study = lessons_on_claims.stopped_study(stop)
    return Experiment(pictures.stopped_plot(study, revealed), findings.unseen(study))


def populations(revealed: bool) -> Experiment:
    label = "A's parts last this many times as long as B's"
    ratio = _slider(label, "mixed_ratio", [1, 1.5, 2, 3, 5, 10], 5, "{:g}".format)
    draw = _counter("Another bin", "mixed_draw")
    finding = findings.populations(ratio, lessons_on_claims.two_populations(ratio, draw)) if revealed else ""
    return Experiment(pictures.mixed_plot(lessons_on_claims.mixed_bin(ratio, draw), revealed), finding)


EXPERIMENTS: dict[str, Callable[[bool], Experiment]] = {
    "qq": true_plots,
    "odd": odd_one,
    "memory": memorylessness,
    "bus": buses,
    "pvalue": pvalue,
    "textbook": textbook,
    "power": power,
    "picking": picking,
    "rounding": rounding,
    "censoring": censoring,
    "compatible": compatible,
    "unseen": unseen,
    "populations": populations,
}
