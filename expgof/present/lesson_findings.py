"""What each lesson's experiment found, as Markdown. Each sentence must hold at every setting of the controls."""

import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.display import plural
from expgof.studies.lessons import LINE_UP, MEAN_GAP, MEAN_LIFE, BusStop, CensoringLesson, LineUp, TextbookLesson
from expgof.studies.lessons_on_claims import WEAR_SHAPE, PassedSample, StoppedStudy, TwoPopulations


def share(value: float) -> str:
    """A chance that is nearly 0 or 1 is not rounded to never or always."""
    return "under 1%" if value < 0.005 else "over 99%" if value >= 0.995 else f"{value:.0%}"


def true_plots(n: int, low: float, high: float) -> str:
    return (
        f"In 90% of samples of {n}, the longest life is between {low:.1f} and {high:.1f} times the sample's mean: a "
        f"spread of **{round(high, 1) - round(low, 1):.1f}**. Move the sample size, and watch that number."
    )


def odd_one(found: LineUp) -> str:
    smallest = [letter for letter, p in zip(LINE_UP, found.pvalues, strict=True) if p == found.pvalues.min()]
    return (
        f"{LINE_UP[found.odd]} is the odd one, and the verdict's p-value is smallest for {' and '.join(smallest)}. "
        f"Over many line-ups like this, the smallest p-value finds the odd one **{share(found.found)}** of the time; "
        "a blind guess would find it one time in six."
    )


def memorylessness(shape: float, table: pd.DataFrame) -> str:
    year = table[table.further >= 1].iloc[0]
    return (
        f"With shape {shape:g}, a new part lasts one more year **{share(year.new)}** of the time, and the used part "
        f"**{share(year.used)}**. Compare shapes above 1, at 1, and below it."
    )


def buses(stop: BusStop, variation: float) -> str:
    why = "A long gap is both wide and tall, so it makes more than its share of the shaded area."
    return (
        f"The gaps average {MEAN_GAP} minutes, the gap that a passenger lands in averages {stop.gap_met:.1f}, and the "
        f"mean wait is half of that: **{stop.wait:.1f} minutes**. {why if variation else 'All gaps are equal.'}"
    )


def pvalue(beyond: int, count: int) -> str:
    return (
        f"Simulated samples as far off as the real one: {beyond:,} of {count:,}. Counting the real one too, "
        f"p = {beyond + 1:,}/{count + 1:,} = **{(beyond + 1) / (count + 1):.3f}**. With thousands it settles at 0.02."
    )


def textbook(lesson: TextbookLesson) -> str:
    wrong, right = lesson.false_alarms
    return (
        f"At the 5% level (the first pair of bars), the textbook p-value rejects **{wrong:.1%}** of "
        f"{len(lesson.correct):,} exponential samples, and the correct one rejects **{right:.1%}**. A larger sample "
        "does not help."
    )


def power(shape: float, n: int, table: pd.DataFrame) -> str:
    enough = table.n[table.power >= 0.8]
    if shape == 1:
        reach = "These lives are exponential, so each rejection is a false alarm."
    elif len(enough):
        reach = f"Samples of {enough.min()} are enough for 80%."
    else:
        reach = f"Even samples of {table.n.max()} are not enough for 80%."
    rejected = share(table.power[table.n == n].item())
    return f"With shape {shape:g} and {n} failures, the verdict rejects **{rejected}** of samples. {reach}"


def picking(tried: int, alarms: FloatArray, verdict: float) -> str:
    return (
        f"With {plural(tried, 'test')} tried, the smallest p-value is below 0.05 for **{share(alarms[tried - 1])}** of "
        f"exponential samples. The combined verdict rejects **{share(verdict)}**. The chance of the simulation can "
        "move each by about a point."
    )


def rounding(table: pd.DataFrame) -> str:
    last = table.iloc[-1]
    return (
        f"With the rounding ignored, the test rejects **{share(last.ignored)}** of exponential samples of "
        f"{last.n:.0f}. With each value treated as an interval, it rejects **{share(last.allowed)}**."
    )


def censoring(lesson: CensoringLesson) -> str:
    dropped, failed, allowed = (f"{lesson.means[kind].mean():,.0f}" for kind in ("dropped", "failed", "allowed"))
    return (
        f"{lesson.survivors:.0%} of the units are still running. Drop them, and the mean life comes out as "
        f"**{dropped} hours**. Count them as failed, and it is **{failed}**, and the verdict rejects "
        f"{share(lesson.rejected)} of these truly exponential samples. Mark them as censored, and it is **{allowed}**."
    )


def compatible(found: PassedSample) -> str:
    return (
        f"These lives are not exponential: they are Weibull, with shape {WEAR_SHAPE:g}. Yet {share(found.passing)} of "
        f"such samples pass, as this one does (p = {found.pvalue:.3f}). The app can only say, with 95% confidence, "
        f"that the exponential is off by at most **{100 * found.bound:.0f} points**. Here it is off by "
        f"{100 * found.gap:.0f}."
    )


def unseen(study: StoppedStudy) -> str:
    worn, same, sturdy = (f"{mean:,.0f}" for mean in study.means.values())
    return (
        f"{study.n - len(study.failures)} of the {study.n} units outlive the study. If their failure rate stays as it "
        f"was, the mean life is **{same} hours**. If it becomes five times as high, it is **{worn}**, and if it falls "
        f"to a quarter, **{sturdy}**. All three populations give exactly the same data."
    )


def populations(ratio: float, found: TwoPopulations) -> str:
    told, test = f"Given the {found.test.n} lifetimes without their suppliers, two exponentials fit", found.test
    if test.reject:
        fit = (
            f"**better than one** ({test.p_phrase}): {found.share:.0%} of the parts with a mean of "
            f"{found.short_mean:,.0f} hours, and the rest with {found.long_mean:,.0f}."
        )
    else:
        fit = f"**no better than one**, beyond chance ({test.p_phrase})."
    if ratio == 1:
        truth = "Here both suppliers are alike, so " + ("this is a false alarm." if test.reject else "that is right.")
    else:
        truth = f"The truth is half with {MEAN_LIFE / ratio:,.0f} and half with {MEAN_LIFE:,}, so " + (
            "such estimates are rough." if test.reject else "the test missed a real mixture."
        )
    return f"{told} {fit} {truth}"
