"""Gaps that come already taken, in their order."""

import json

import numpy as np
import pytest

from expgof import DataError, analyze, analyze_groups
from expgof.cli import main

GAPS = np.random.default_rng(0).exponential(size=80) * np.geomspace(1, 20, 80)


@pytest.mark.parametrize("gaps", [GAPS, np.round(GAPS)], ids=["exact", "whole numbers"])
def test_the_findings_are_those_of_the_running_sum_and_the_verdict_that_of_the_gaps(gaps):
    found = analyze(gaps, [], in_order=True, n_resamples=199)
    assert found.trend.to_dict() == analyze(np.r_[0, gaps.cumsum()], [], gaps=True).trend.to_dict()
    assert (found.n, found.verdict) == (80, analyze(gaps, [], n_resamples=199).verdict)
    assert "trend" in found.trend.findings and "slow down" in found.sentences[0]


def test_a_last_gap_that_has_not_ended_is_the_silence_before_the_end():
    found = analyze(GAPS, [], in_order=True, event=np.arange(80) < 79)
    windowed = analyze(GAPS.cumsum()[:-1], [], window=(0, GAPS.sum()))
    assert found.trend.laplace == pytest.approx(windowed.trend.laplace)


def test_each_group_keeps_its_own_order():
    values = np.c_[GAPS, GAPS[::-1]].ravel()
    groups = analyze_groups(values, np.arange(160) % 2, [], in_order=True, n_resamples=99)
    assert groups[0].trend.laplace < -2 < 2 < groups[1].trend.laplace


def test_sorted_gaps_get_a_warning():
    for values, warned in ((np.sort(GAPS), True), (np.sort(GAPS)[::-1], True), (GAPS, False)):
        assert ("gaps_sorted" in [note.code for note in analyze(values, [], in_order=True).warnings]) == warned


@pytest.mark.parametrize("other", [{"gaps": True}, {"entry": 0.0}, {"counts": np.full(80, 2)}, {"cutoff": 1e3}])
def test_what_has_no_order_is_refused(other):
    with pytest.raises(DataError, match=r"in_order|entry|cutoff"):
        analyze(GAPS, in_order=True, **other)


def test_the_command_takes_it(tmp_path, capsys):
    np.savetxt(tmp_path / "gaps.csv", GAPS, header="hours", comments="")
    assert main(["test", str(tmp_path / "gaps.csv"), "--in-order", "--format", "json"]) == 0
    assert "trend" in json.loads(capsys.readouterr().out)["trend"]["findings"]
