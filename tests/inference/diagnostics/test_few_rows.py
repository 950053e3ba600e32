"""Stray rows are named, and are not taken for a shape."""

import json

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.few_rows import blamed, mild_named, named
from expgof import analyze, analyze_groups, fit_models, gof_test, read_data
from expgof.inference.diagnostics.few_rows import suspects
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations

CLEAN = np.random.default_rng(0).permutation(10 * stats.expon.ppf((np.arange(40) + 0.5) / 40))


def changed(values, **rows):
    values = values.copy()
    for name, value in rows.items():
        values[int(name[1:]) - 1] = value
    return values


def warning_of(analysis):
    return next((note for note in analysis.warnings if note.code == "few_rows"), None)


@pytest.mark.parametrize(
    "strays",
    [{"r7": 900}, {"r3": 1e-4, "r30": 2e-4, "r31": 3e-4}, {"r1": 1e-5, "r40": 700}, {"r2": 120, "r9": 125, "r21": 130}],
    ids=["a slip", "duplicates", "both ends", "outages of one size"],
)
def test_strays_are_named_with_the_verdict_without_them(strays):
    values, rows = changed(CLEAN, **strays), [int(name[1:]) for name in strays]
    analysis = analyze(values, [])
    note, rest = warning_of(analysis), gof_test(np.delete(values, np.subtract(rows, 1)))
    assert analysis.verdict.reject and list(analysis.departure.few_rows) == rows
    assert rest.p_phrase in note and f"{rows[-1]}. Without" in note and "the rejection stands" in note
    assert (analysis.departure.direction, analysis.models, analysis.quoted.model) == ("neither", (), None)
    assert not any(word in repr(analysis) for word in ("hazard", "Weibull", "delete", "remove"))
    assert json.loads(json.dumps(analysis.to_dict()))["departure"]["few_rows"] == rows


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (np.minimum(CLEAN, 15), {"event": CLEAN < 15}),
        (np.floor(CLEAN), {}),
        (CLEAN + np.arange(40), {"entry": np.arange(40)}),
        (CLEAN, {"threshold": 1}),
        (CLEAN, {"in_order": True}),
    ],
    ids=["censored", "rounded", "late entry", "threshold", "in order"],
)
def test_a_stray_is_found_in_any_kind_of_data(values, options):
    assert analyze(changed(values, r12=2000), [], n_resamples=199, **options).departure.few_rows == (12,)


def test_rows_are_those_of_the_file_and_of_all_the_groups():
    values = np.r_[CLEAN, changed(CLEAN, r5=900)]
    assert analyze_groups(values, np.arange(80) // 40, [])[1].departure.few_rows == (45,)
    data = read_data("\n".join(["hours", *map(str, values[40:])]).encode())
    assert "at row 6." in warning_of(analyze(data, []))


def test_in_a_log_the_row_that_ends_the_gap_is_named():
    note = warning_of(analyze(np.r_[0, changed(CLEAN, r10=900).cumsum()][::-1], [], gaps=True))
    assert note.values["rows"] == (31,) and "1 very long gap" in note and "outage" in note


def test_no_row_is_blamed_where_the_rest_reject_too_or_there_is_no_rejection():
    worn = changed(CLEAN**0.3, r1=900)
    assert suspects(Estimates(Observations.of(worn))) is not None
    for values in (worn, CLEAN, CLEAN**1.6):
        assert warning_of(analyze(values, [])) is None


def test_tied_or_counted_extremes_are_not_a_few_rows():
    assert suspects(Estimates(Observations.of(np.r_[CLEAN, [1e-5] * 4]))) is None
    counted = [Observations.of(np.r_[CLEAN, 900], counts=np.r_[np.ones(40), count]) for count in (3, 4)]
    assert [suspects(Estimates(lives)) is None for lives in counted] == [False, True]


def test_among_few_failures_a_short_value_needs_more_to_be_suspected():
    few = stats.expon.ppf((np.arange(11) + 0.5) / 11)
    assert [suspects(Estimates(Observations.of(np.r_[few, short]))) is None for short in (1e-4, 1e-8)] == [True, False]


def test_a_ranking_of_models_warns_of_strays_too():
    (note,) = [one for one in fit_models(changed(CLEAN, r7=900), n_resamples=39).warnings if one.code == "few_rows"]
    assert note.values["rows"] == (7,) and "rejection of the exponential" in note and "which model fits best" in note
    assert not fit_models(CLEAN, n_resamples=39).warnings


def test_mild_strays_among_many_are_suspected_though_a_gamma_nearly_explains_them():
    values = np.r_[stats.expon.ppf((np.arange(78) + 0.5) / 78) ** 1.12, 1e-3, 1.2e-3]
    assert sorted(suspects(Estimates(Observations.of(values))).short) == [78, 79]


def test_zeros_that_carry_a_rejection_are_named_and_not_called_early_failures():
    analysis = analyze(np.r_[CLEAN**1.25, 0, 0, 0], [])
    assert analysis.departure.few_rows == (41, 42, 43) and "Early failures" not in analysis.summary


@pytest.mark.slow
def test_mild_strays_are_named_often_and_large_clean_samples_blamed_seldom():
    assert mild_named(1500) >= 0.8
    assert 0 < blamed("Gamma 0.7", "Exact", 80, 300)[0] <= 0.2


@pytest.mark.slow
@pytest.mark.parametrize("way", ["Exact", "Drop-outs", "Rounded"])
def test_strays_are_named_often_and_clean_samples_blamed_seldom(way):
    assert named(way, 40, 300) >= 0.8
    assert 0 < blamed("Weibull 0.7", way, 40, 300)[0] <= 0.2
