"""The lessons' experiments. Each draws its controls, and gives its picture and what it found."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from expgof import fit_models
from expgof.core.arrays import FloatArray
from expgof.core.display import percent
from expgof.figures import lessons as pictures
from expgof.figures.frames import frames
from expgof.figures.style import Figure
from expgof.present.titles import alternative_title
from expgof.studies import lessons, lessons_on_claims
from expgof.ui import charts, controls, work

T = TypeVar("T")

_ODD = ("weibull:1.5", "gamma:0.7", "lognormal:0.8", "mixture:0.1,5", "uniform")
_SIMULATED = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1_000, 2_000, 5_000, 10_000)


class Experiment(NamedTuple):
    picture: Figure
    finding: str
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
    samples, (low, high) = lessons.true_exponentials(n, _counter("Draw again", "draw")), lessons.largest_values(n)
    finding = (
        f"In 90% of samples of {n}, the longest life is between {low:.1f} and {high:.1f} times the mean: a spread of "
        f"**{high - low:.1f}**. Move the sample size, and watch that number."
    )
    return Experiment(pictures.true_qq_plot(samples), finding)


def odd_one(revealed: bool) -> Experiment:
    name = controls.choice("The odd one is drawn from", "odd", _ODD, _ODD[0], format_func=alternative_title)
    n = _slider("Sample size", "odd_n", [10, 20, 50, 100], 20)
    found = lessons.line_up(name, n, _counter("Another line-up", "line_up", lambda: guess_setting("odd").set(None)))
    finding = (
        f"{lessons.LINE_UP[found.odd]} is the odd one, and the verdict's p-value is smallest for "
        f"{lessons.LINE_UP[found.pvalues.argmin()]}. Over many line-ups like this, the smallest p-value finds the odd "
        f"one **{found.found:.0%}** of the time; a blind guess would find it one time in six."
    )
    return Experiment(pictures.line_up_plot(found, revealed), finding, found.odd)


def memorylessness(revealed: bool) -> Experiment:
    shape = _tenths("Weibull shape (1 is the exponential)", "shape", 1.5, 0.5, 3.0)
    age = _tenths("Age of the used part, in years", "used", 1.0, 0.0, 2.0)
    table = lessons.survival_after(shape, age)
    year = table[table.further >= 1].iloc[0]
    finding = (
        f"With shape {shape:g}, a new part lasts one more year **{year.new:.0%}** of the time, and the used part "
        f"**{year.used:.0%}**. Move the shape to 1, and then below it."
    )
    return Experiment(pictures.memory_plot(table), finding)


def buses(revealed: bool) -> Experiment:
    kinds = {0.0: "Clockwork", 0.25: "Nearly regular", 0.5: "Uneven", 1.0: "Random", 1.5: "Bunched"}
    stop = lessons.bus_stop(_slider("How the buses run", "buses", list(kinds), 1.0, kinds.__getitem__))
    finding = (
        f"The gaps average {lessons.MEAN_GAP} minutes, the gap that a passenger lands in averages "
        f"{stop.gap_met:.0f}, and the mean wait is **{stop.wait:.1f} minutes**. A long gap is both wide and tall, so "
        "it makes most of the shaded area."
    )
    return Experiment(pictures.bus_plot(stop, revealed), finding)


def pvalue(revealed: bool) -> Experiment:
    with charts.followed():
        count = _slider("Drag to simulate more exponential samples", "simulated", _SIMULATED, 100)
    lesson = lessons.null_lesson()
    keys = charts.follow({"null": frames([pictures.null_traces(lesson, stop) for stop in _SIMULATED])})
    beyond = lesson.beyond(count)
    finding = (
        f"Simulated samples as far off as the real one: {beyond:,} of {count:,}. Counting the real one too, "
        f"p = {beyond + 1:,}/{count + 1:,} = **{(beyond + 1) / (count + 1):.3f}**. Drag on, and watch it settle."
    )
    return Experiment(pictures.null_plot(lesson, count), finding, key=keys["null"])


def textbook(revealed: bool) -> Experiment:
    lesson = lessons.textbook_ks(_slider("Sample size", "ks_n", [10, 20, 50, 100, 200], 50))
    wrong, right = lesson.false_alarms
    finding = (
        f"At the 5% level, the textbook p-value rejects **{wrong:.1%}** of {len(lesson.correct):,} exponential "
        f"samples, and the correct one rejects **{right:.1%}**. A larger sample does not help."
    )
    return Experiment(pictures.textbook_plot(lesson, revealed), finding)


def power(revealed: bool) -> Experiment:
    shape = _tenths("Weibull shape (1 is the exponential)", "power_shape", 1.3, 0.5, 2.0)
    n = _slider("Sample size", "power_n", lessons.POWER_SIZES, 20)
    table = lessons.power_by_size(round(shape, 1))
    enough = table.n[table.power >= 0.8]
    reach = f"Samples of {enough.min()} are" if len(enough) else f"Even samples of {table.n.max()} are not"
    finding = (
        f"With shape {shape:g} and {n} failures, the verdict rejects **{table.power[table.n == n].item():.0%}** of "
        f"samples. {reach} enough for 80%."
    )
    return Experiment(pictures.power_plot(table, lessons.power_by_size(lessons.STRONG_WEAR), n, revealed), finding)


def picking(revealed: bool) -> Experiment:
    tried = controls.number("Tests tried", "tried", 10, 1, len(lessons.PICKED_FROM), widget=st.slider)
    alarms, verdict = lessons.picking_alarms(_slider("Sample size", "picking_n", [10, 20, 50, 100], 50))
    finding = (
        f"With {tried} tried, the smallest p-value is below 0.05 for **{alarms[tried - 1]:.0%}** of exponential "
        f"samples. The one verdict rejects **{verdict:.0%}**."
    )
    return Experiment(pictures.picking_plot(alarms, verdict, tried, revealed), finding)


def rounding(revealed: bool) -> Experiment:
    step = _slider("Rounding step, as a share of the mean", "step", [0.01, 0.02, 0.05, 0.1, 0.2, 0.5], 0.1, percent)
    table = lessons.rounding_alarms(step)
    last = table.iloc[-1]
    finding = (
        f"With the rounding ignored, the test rejects **{last.ignored:.0%}** of exponential samples of {last.n:.0f}. "
        f"With each value treated as an interval, it rejects **{last.allowed:.0%}**."
    )
    return Experiment(pictures.rounding_plot(table, revealed), finding)


def censoring(revealed: bool) -> Experiment:
    lesson = lessons.censoring_lesson(
        _slider("Hours after which you stop", "stop", [250, 500, 1_000, 2_000, 3_000, 5_000], 1_000)
    )
    dropped, failed, allowed = (f"{lesson.means[kind].mean():,.0f}" for kind in ("dropped", "failed", "allowed"))
    finding = (
        f"{lesson.survivors:.0%} of the units are still running. Drop them, and the mean life comes out as "
        f"**{dropped} hours**. Count them as failed, and it is **{failed}**, and the verdict rejects "
        f"{lesson.rejected:.0%} of these truly exponential samples. Mark them as censored, and it is **{allowed}**."
    )
    return Experiment(pictures.censoring_plot(lesson, revealed), finding)


def compatible(revealed: bool) -> Experiment:
    n = _slider("Sample size", "passed_n", [10, 20, 50, 100], 20)
    found = lessons_on_claims.passed_sample(n, _counter("Another sample that passes", "passed_draw"))
    finding = (
        f"These lives are not exponential: they are Weibull, with shape {lessons_on_claims.WEAR_SHAPE:g}. Yet "
        f"{found.passing:.0%} of such samples pass, and this one has p = {found.pvalue:.2f}. All that the app "
        f"can promise is that the exponential is off by at most **{100 * found.bound:.0f} points**. Here it is off by "
        f"{100 * found.gap:.0f}."
    )
    return Experiment(pictures.passed_plot(found, revealed), finding)


def unseen(revealed: bool) -> Experiment:
    study = lessons_on_claims.stopped_study(
        _slider("Hours after which you stop", "unseen_stop", [250, 500, 1_000, 2_000, 3_000, 4_000], 500)
    )
    worn, same, sturdy = (f"{mean:,.0f}" for mean in study.means.values())
    finding = (
        f"{study.n - len(study.failures)} of the {study.n} units outlive the study. If their failure rate stays as it "
        f"was, the mean life is **{same} hours**. If it becomes five times as high, it is **{worn}**, and if it falls "
        f"to a quarter, **{sturdy}**. All three populations give exactly the same data."
    )
    return Experiment(pictures.stopped_plot(study, revealed), finding)


def populations(revealed: bool) -> Experiment:
    label = "A's parts last this many times as long as B's"
    ratio = _slider(label, "mixed_ratio", [1, 1.5, 2, 3, 5, 10], 5, "{:g}".format)
    draw = _counter("Another bin", "mixed_draw")
    parts = lessons_on_claims.mixed_bin(ratio, draw)
    finding = work.remember("mixed bin", (ratio, draw), lambda: _two_populations(parts.lives)) if revealed else ""
    return Experiment(pictures.mixed_plot(parts, revealed), finding)


def _two_populations(lives: FloatArray) -> str:
    fit = fit_models(lives, "two_exponential", resolution=None, n_resamples=199)["two_exponential"]
    assert fit.improvement is not None
    told = f"Given the {len(lives)} lifetimes without their suppliers, two exponentials fit"
    if not fit.improvement.reject:
        return f"{told} **no better than one**, beyond chance ({fit.improvement.p_phrase}). That does not prove one."
    share, short, long = (fit.parameters[name] for name in ("share", "short_mean", "long_mean"))
    return (
        f"{told} **better than one** ({fit.improvement.p_phrase}): {share:.0%} of the parts with a mean of "
        f"{short:,.0f} hours, and the rest with {long:,.0f}. Such estimates are rough, as another bin will show. "
        "Move the slider towards 1, and see when the second population is lost."
    )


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
