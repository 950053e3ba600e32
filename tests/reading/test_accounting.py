"""Every column has a role or a reason, and what is left is tried and warned about once."""

import inspect

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from benchmarks.accuracy import tables
from benchmarks.accuracy.drawn_tables import LAYOUTS as DRAWN
from expgof import Data, read_data, read_sample
from expgof.core.notes import warnings_among, worded
from expgof.reading.accounting.estimate import outcome_of
from expgof.reading.accounting.evidence import are_codes, order_surprise
from expgof.reading.choosing.options import DECLARED
from tests.reading.test_choosing import codes, refusal
from tests.reading.test_layouts import LAYOUTS

RNG = np.random.default_rng(7)
N = 60
LIFE, OTHER = RNG.exponential(100, (2, N)).round(1) + 0.1
COIN, COIN2 = RNG.integers(0, 2, (2, N))
STOPPED, FAILED = np.minimum(LIFE, 120), (LIFE < 120).astype(int)


def table(**columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


def offered(content, **options):
    """The options of each other reading, in the one warning that there may be."""
    found = [note for note in warnings_among(read_data(content, **options).notes) if "decline" in note.values]
    assert len(found) <= 1
    return [answer.values["options"] for note in found for answer in note.values["answers"]]


def test_the_warning_names_the_column_the_option_and_the_other_result():
    (warning,) = warnings_among(read_data(table(weeks=STOPPED, arrest=FAILED), "weeks").notes)
    assert worded(warning, "terminal") == (
        'Column "arrest" has two values and was not used. If "1" in "arrest" means that the event was seen, the mean '
        f"life is about {STOPPED.sum() / FAILED.sum():.3g} weeks (allowing for {N - FAILED.sum()} still running), not "
        f"{STOPPED.mean():.3g}: add --event arrest. If it is something else, add --event none."
    )


ENTRY = RNG.uniform(0, 150, N).round(1)
VISITS = np.repeat(np.arange(20), 3)
FIRST = {
    "a flag with any name": (table(t=LIFE, sex=COIN2, zork=COIN), {"event": "zork"}),
    "piled up, whatever its name": (table(t=STOPPED, zork=COIN, group=FAILED), {"event": "group"}),
    "piled up, the other way round": (table(t=STOPPED, surv=1 - FAILED), {"event": "surv", "event_value": ["0"]}),
    "a plain flag the wrong way round": (table(t=STOPPED, failed=1 - FAILED), {"event_value": ["0"]}),
    "codes for causes": (table(t=LIFE, cause=COIN + COIN2), {"event": "cause", "event_value": ["1", "2"]}),
    "codes just before the time": (table(zork=COIN + COIN2, t=LIFE), {"event": "zork", "event_value": ["1", "2"]}),
    "many codes, or 0": (
        table(t=LIFE, cause=COIN * (400 + np.arange(N))),
        {"event": "cause", "event_value": ["(not 0)"]},
    ),
    "codes with any name, or 0": (
        table(zork=COIN * np.resize([162, 163, 420, 162, 331, 502], N), sex=COIN2, t=LIFE),
        {"event": "zork", "event_value": ["(not 0)"]},
    ),
    "remarks on some failures": (
        table(t=STOPPED, zork=np.where(FAILED, np.resize(["", "toe", "", "weld"], N), "ran out")),
        {"event": "zork", "event_value": ["(empty)", "toe", "weld"]},
    ),
    "signs beside the values": (table(zork=np.resize(["<", "", "", ">"], N), t=LIFE), {"event": "zork"}),
    "kinds by their initials": (table(zork=np.resize(list("LEER"), N), t=LIFE), {"event": "zork"}),
    "blank where they outlasted the test": (
        table(sex=COIN, t=np.where(LIFE < 80, LIFE, np.nan)),
        {"until": str(LIFE[LIFE < 80].max())},
    ),
    "years on a calendar": (table(a=1940 + ENTRY[:12] // 30, t=1950 + LIFE[:12] // 20), {"start": "a", "end": "t"}),
    "one look at each unit": (table(t=LIFE * COIN, b=np.where(COIN, np.inf, LIFE)), {"upper": "b"}),
    "a cause or nothing": (
        table(t=LIFE, part=np.where(COIN, np.where(COIN2, "seal", "shaft"), "")),
        {"event": "part", "event_value": ["(filled)"]},
    ),
    "one or nothing": (table(t=LIFE, failed=np.where(COIN, "1", "")), {"event": "failed", "event_value": ["(filled)"]}),
    "the earlier endpoint": (
        table(t=np.minimum(LIFE, OTHER), dead=COIN, u=OTHER, x=COIN2, sex=COIN, y=(LIFE < OTHER).astype(int)),
        {"event": "y"},
    ),
    "entry and flag together": (table(a=ENTRY, t=ENTRY + LIFE, b=COIN), {"entry": "a", "event": "b"}),
    "upper ends that are mostly exact": (table(t=LIFE, b=np.where(COIN | COIN2, LIFE, np.inf)), {"upper": "b"}),
    "a cutoff": (table(t=LIFE, b=LIFE + 3 * OTHER), {"cutoff": "b"}),
    "a study that stopped": (table(t=STOPPED), {"until": "120.0"}),
    "an end of follow-up": (table(t=np.where(LIFE < OTHER, LIFE, np.nan), u=OTHER), {"until": "u"}),
    "a row for each visit": (table(t=LIFE[VISITS], who=VISITS * 7, visit=[1, 2, 3] * 20), {"where": "visit=1"}),
    "kinds, with only the upper end named": (
        table(a=[0, 1, 2, 3, 0, 1], t=[1, 2, 3, 3, 1, 2], b=["Left", "Interval", "Interval", "Right", "Left", "Exact"]),
        {"event": "b", "column": "a", "upper": "t"},
    ),
    "kinds with counts": (
        table(t=np.repeat([4, 10, 14, 20], 2), b=["Left", "Right"] * 4, n=[1, 39, 4, 49, 9, 31, 12, 20]),
        {"event": "b", "count": "n"},
    ),
    "a last look before each failure": (
        table(a=[0, 24, 48, 96, 168], state=list("FFFFS"), t=[24, 48, 96, 168, 168], qty=[2, 3, 5, 4, 30]),
        {"column": "a", "upper": "t"},
    ),
    "running totals": (table(t=[1, 2, 5, 10, 20, 50], x=[3, 9, 17, 30, 41, 48]), {"failed": "x", "cumulative": True}),
    "those at risk": (table(t=[1, 2, 3, 4], x=[90, 71, 50, 38], y=[15, 18, 9, 7]), {"failed": "y", "at_risk": "x"}),
}


@pytest.mark.parametrize("case", FIRST)
def test_the_likeliest_reading_comes_first_and_either_answer_ends_the_doubt(case):
    content, options = FIRST[case]
    assert offered(content, column="t")[0] == options
    assert options not in offered(content, **{"column": "t", **options})
    before = read_data(content, "t")
    (decline,) = (note.values["decline"] for note in warnings_among(before.notes) if "decline" in note.values)
    assert offered(content, column="t", **decline) == []
    assert tables.totals(read_data(content, "t", **decline)) == tables.totals(before)


def test_each_column_that_is_left_out_has_a_reason():
    columns = {
        "identifier": ("id", np.arange(N)),
        "column": ("t1", LIFE),
        "event": ("failed1", COIN),
        "other_time": ("t2", OTHER),
        "other_flag": ("d2", COIN2),
        "covariate": ("sex", COIN2[::-1]),
        "label": ("owner", RNG.choice(["Ash", "Elm", "Oak"], N)),
        "measurement": ("z", RNG.normal(size=N)),
        "derived": ("w", (LIFE / 7).round(3)),
        "constant": ("k", 3),
    }
    data = read_data(table(**dict(columns.values())), "t1")
    assert (data.accounts, codes(data)) == ({name: reason for reason, (name, _) in columns.items()}, [])


def test_a_column_that_would_not_move_the_answer_is_not_warned_about():
    lives = RNG.exponential(100, 300).round(2)
    for censored, expected in ((1, []), (9, ["flag_unused"])):
        assert codes(read_data(table(t=lives, zork=np.arange(300) >= censored), "t")) == expected


def test_the_arms_of_an_experiment_are_no_flag():
    assert offered(table(t=LIFE, zork=[0, 1] * (N // 2)), column="t") == []


def test_amounts_are_seldom_taken_for_codes():
    rng = np.random.default_rng(0)
    amounts = [
        lambda n: rng.poisson(14, n),
        lambda n: rng.exponential(40, n).round(),
        lambda n: np.where(rng.random(n) < 0.7, rng.choice([10, 20, 40], n), rng.integers(1, 40, n)),
        lambda n: rng.choice([16, 32, 64], n),
    ]
    assert np.mean([are_codes(draw(n) * 1.0) for draw in amounts for n in (20, 100, 2000) * 30]) < 0.01
    assert np.mean([are_codes(rng.choice(rng.integers(100, 999, 10), 100) * 1.0) for _ in range(100)]) > 0.9


def test_initials_may_be_outcomes_but_the_letters_of_batches_are_not():
    assert {"event": "zork", "event_value": ["D"]} in offered(
        table(t=LIFE, zork=np.resize(list("DWDXD"), N)), column="t"
    )
    assert offered(table(t=LIFE, zork=np.resize(list("ABACA"), N)), column="t") == []


@pytest.mark.parametrize("role", ["entry", "count"])
def test_a_table_with_entry_or_quantities_is_expected_to_have_a_flag(role):
    beside = (LIFE / 2).round() * COIN2 if role == "entry" else 1 + np.arange(N) % 7
    content = table(zork=np.where(COIN, "rotto", "integro"), sex=COIN2, t=LIFE, x=beside)
    assert not any("event" in options for options in offered(content, column="t", **{role: "none"}))
    assert offered(content, column="t", **{role: "x"})[0]["event"] == "zork"


@pytest.mark.parametrize("shape", [1, 3])
def test_lives_that_were_lost_at_random_are_seldom_taken_for_units_still_running(shape):
    rng = np.random.default_rng(0)
    lives = np.where(rng.random((60, N)) < 0.2, np.nan, (100 * rng.weibull(shape, (60, N))).round(1))
    assert np.mean([bool(offered(table(sex=COIN, t=one), column="t")) for one in lives]) < 0.1


def test_signs_beside_the_values_bound_the_lives():
    data = read_data(table(q=["<", "", ">", "", "≤"], t=[2, 5, 20, 7, 3]), "t", event="q")
    assert (list(data.values), list(data.upper)) == ([0, 5, 20, 7, 0], [2, 5, np.inf, 7, 3])


def test_empty_cells_can_be_named_among_several_labels():
    content = table(t=[1, 2, 3, 4, 5], note=["toe", "", "ran out", "weld", ""])
    assert list(read_data(content, "t", event="note", event_value=["(empty)", "toe"]).event) == [1, 1, 0, 0, 1]


def test_a_list_that_is_sorted_but_for_its_last_rows_is_no_fleet():
    ages = [12, 30, 95, 140, 210, 260, 330, 420, 510, 640, 800, 1150, 1300, 1400, 500, 1000, 1500]
    content = table(t=ages, zork=[1, 2, 2, 1, 1, 2, 1, 2, 2, 1, 2, 1, 1, 2, 20, 35, 60])
    assert not any("id" in options for options in offered(content, column="t"))


def test_a_label_that_ends_in_a_dot_is_quoted():
    (warning,) = warnings_among(read_data(table(t=STOPPED, zork=np.where(FAILED, "n.i.O.", "i.O.")), "t").notes)
    assert '--event-value "n.i.O.".' in worded(warning, "terminal")


def test_a_rare_failure_is_found_in_a_long_table():
    flags = np.zeros(30_000, int)
    flags[[500, 700, 900, 1100, 1300, 1500]] = 1  # between the rows that are surveyed
    assert offered(table(t=np.resize(LIFE, len(flags)), zork=flags), column="t")[0] == {"event": "zork"}


def test_the_candidates_that_there_is_no_room_for_are_named():
    flags = dict(zip("abcde", RNG.integers(0, 2, (5, N)), strict=True))
    (warning,) = warnings_among(read_data(table(t=LIFE, **flags), "t").notes)
    assert all(f'"{name}"' in warning for name in flags) and len(warning.values["answers"]) == 3


def test_a_long_shot_is_named_only_where_the_flag_is_in_doubt_anyway():
    far = {"t": LIFE, "sex": COIN, "zork": 1 + COIN2}
    assert codes(read_data(table(**far), "t")) == []
    (warning,) = warnings_among(read_data(table(**far, x=COIN[::-1]), "t").notes)
    assert 'The flag could also be "zork"' in warning


def test_a_mistyped_row_does_not_hide_an_entry():
    entry = RNG.uniform(0, 150, 200).round(1)
    exits = entry + RNG.exponential(30, 200).round(1)
    exits[8] = entry[8] - 1
    (warning,) = warnings_among(read_data(table(a=entry, t=exits), "t").notes)
    assert 'correct row 10, which cannot be read that way, and add entry="a"' in warning


def test_a_placeholder_does_not_hide_an_upper_end():
    content = table(left=LIFE, right=np.where(np.arange(N) % 4, LIFE + 5, -1))
    assert 'cannot be read that way, and add upper="right"' in warnings_among(read_data(content, "left").notes)[0]


def test_a_mistyped_cell_does_not_hide_a_column():
    entry, flag = ENTRY.astype(str), COIN.astype(str).astype(object)
    entry[0], flag[0] = "ca. 3", "1?"
    assert "correct row 2" in warnings_among(read_data(table(a=entry, t=ENTRY + LIFE), "t").notes)[0]
    assert offered(table(t=LIFE, zork=flag), column="t")[0]["event"] == "zork"


def test_blank_lifetimes_are_asked_about_but_a_program_that_named_its_columns_keeps_its_reading():
    path = LAYOUTS / "blank_while_running.csv"
    assert refusal(path).option == "until"
    data = read_data(path, "hours", event="state")
    assert (data.tally(), codes(data)) == ((21, 21), ["unused_column"])
    assert codes(read_data(table(t=np.where(np.arange(N) < 2, np.nan, LIFE), failed=COIN))) == []


def test_a_column_of_last_dates_is_offered_for_the_units_with_no_end():
    start = pd.Timestamp("2020-01-01") + pd.to_timedelta(ENTRY.round(), "D")
    last = start + pd.to_timedelta(LIFE.round(), "D")
    content = table(a=start, born=start - pd.Timedelta(days=900), b=last.where(COIN == 1), seen=last)
    answers = refusal(content, start="a", end="b").note.values["answers"]
    assert [one.values["options"]["until"] for one in answers][:-1] == ["seen"]
    assert offered(content, column="b")[0] == {"start": "a", "end": "b", "until": "seen"}


def test_a_curve_is_refused_but_the_plotting_positions_of_a_sample_are_not():
    path, lives = LAYOUTS / "survival_curve.csv", np.sort(LIFE)
    assert refusal(path, column="months").code == "survival_curve"
    assert len(read_data(path, "months", count="none")) == 25
    for positions in ((np.arange(N) + 0.7) / (N + 0.4), 1 - np.arange(N) / N):
        assert read_data(table(life=lives, p=positions.round(3)), "life").accounts["p"] == "derived"


def test_a_question_leads_with_the_layout_and_gives_each_answers_result():
    first = refusal(LAYOUTS / "life_table.csv").note.values["answers"][0]
    assert first.values["options"] == {"column": "month", "failed": "returned", "removed": "withdrawn"}
    assert "the mean life is about 53.0 months (allowing for " in first


def test_the_chance_of_an_order_is_that_of_the_shuffles(rng):
    low, high = np.array([1, 2, 2, 5, 3.0]), np.array([2, 3, 6, 7, 4.0])
    shuffled = rng.permuted(np.tile(high, (20_000, 1)), axis=1)
    assert np.exp(-order_surprise(low, high)) == pytest.approx((low <= shuffled).all(axis=1).mean(), abs=0.01)


def test_the_quick_mean_maximises_the_likelihood():
    lower, upper = np.array([0, 2, 3, 4, 1.5]), np.array([2, 5, 3, np.inf, 1.5])
    entry, cutoff, counts = np.array([0, 1, 0, 2, 1.0]), np.array([9, 9, np.inf, 12, 30]), np.array([5, 3, 2, 1, 4])

    def minus_log_likelihood(mean):
        law = stats.expon(scale=mean)
        seen = np.where(lower == upper, law.pdf(lower), law.sf(lower) - law.sf(np.minimum(upper, cutoff)))
        return -counts @ np.log(seen / (law.sf(entry) - law.sf(cutoff)))

    best = optimize.minimize_scalar(minus_log_likelihood, bounds=(0.1, 50), method="bounded").x
    data = Data(lower, counts=counts, upper=upper, entry=entry, cutoff=cutoff)
    assert outcome_of(data, None).mean == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("function", [read_data, read_sample])
def test_the_keywords_are_the_declared_options(function):
    assert set(inspect.signature(function).parameters) == {"path", "threshold", *DECLARED}


def test_drawn_tables():
    """`python -m benchmarks.accuracy tables` draws thousands."""
    count = 10
    found = [tables.score(layout, seed, follow=False) for layout in DRAWN for seed in range(count)]
    assert sum("silent" in outcomes for outcomes in found) <= tables.MOST_SILENT * len(found)
    assert all("told" in outcomes for outcomes in found)
    assert 0 < tables.tally("plain", 100)["warned"] <= tables.MOST_ASKED * 100


def test_an_answer_says_why_its_mean_is_not_the_columns_average():
    flagged = refusal(table(a=LIFE, b=LIFE[::-1], failed=FAILED)).note.values["answers"][0]
    assert (
        f"mean life is about {LIFE.sum() / FAILED.sum():.0f} (allowing for {N - FAILED.sum()} still running)" in flagged
    )
    assert "allowing" not in refusal(table(a=LIFE, b=LIFE[::-1])).note.values["answers"][0]
