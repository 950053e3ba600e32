"""Someone who never opens the manual brings each layout by clicking."""

import re

import pytest

from expgof.reading.choosing.options import DECLARED
from tests.app.test_pages import click, opened, said, upload
from tests.reading.test_layouts import EXPECTED, LAYOUTS

pytestmark = pytest.mark.usefixtures("no_component_search")

CASES = {case["file"].removesuffix(".csv"): case for case in EXPECTED}


def brought(name):
    return upload(opened(replications="99"), (LAYOUTS / f"{name}.csv").read_text(encoding="utf-8"))


def widget(app, label):
    kinds = (app.selectbox, app.number_input, app.text_input, app.checkbox)
    (found,) = (one for kind in kinds for one in kind if one.label == label)
    return found


def do(app, step):
    """A button's words, or a column or an option with its new value."""
    if isinstance(step, str):
        return click(app, step)
    name, value = step
    widget(app, DECLARED[name].title if name in DECLARED else name).set_value(value).run()
    assert not app.exception
    return app


def tally(app):
    """The numbers of units and of failures, as the page says that it read them."""
    line = next(one.value for one in app.caption if one.value.startswith("Read "))
    units = int(re.match(r"Read ([\d,]+)", line)[1].replace(",", ""))
    events = re.search(r"(\d+) events", line)
    return units, int(events[1]) if events else units


def questions(app):
    return [one.value for one in app.warning if "Which of these is right" in one.value or "no survivors" in one.value]


def slow(*case):
    return pytest.param(*case, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("life_table_of_80", ['"newly_cracked" counts the units that failed', ("units", 80)]),
        ("histogram", ["bin whose centre", "longer than 6 could not be recorded"]),
        ("own_cutoffs", [("delay", "column"), ("longest_possible", "cutoff")]),
        ("blank_while_running", [("until", "800")]),
        slow("one_look_each", [("checked", "inspected"), ("age_years", "column"), ("leaking", "failed")]),
        slow("one_look_each", ["each unit was seen once"]),
        slow("life_table", [("month", "column"), ("withdrawn", "removed"), ("returned", "failed")]),
        slow("histogram", [("delay_us", "column"), ("hits", "count"), ("bins", "centre"), "longer than 6"]),
        slow("censoring_kinds", ["says how each row was censored"]),
        slow("censoring_kinds", [("kind", "event")]),
        slow("age_when_bought", ['The lifetimes in "age":', "came under observation"]),
        slow("two_endpoints", ['The lifetimes in "leak_days"', '"1" in "leak"']),
        slow("clock_as_number", ['The lifetimes in "time"', "means 14:30"]),
        slow("fleet_unmarked", ["names the machine"]),
    ],
)
def test_a_layout_is_reached_by_clicking(name, steps):
    app, case = brought(name), CASES[name]
    for step in steps:
        do(app, step)
    assert tally(app) == (int(case["n"]), int(case["events"]))
    assert not questions(app) and not app.error
    if app.metric[0].label.startswith("Mean") and not case["unit"]:
        assert float(re.sub(r"[,\\*]", "", app.metric[0].value)) == pytest.approx(float(case["mean"]), rel=0.01)
    else:
        assert "compatible" in said(app) or "Poisson" in said(app)


def test_the_question_comes_before_the_verdict_with_each_result_and_can_be_declined_and_undone():
    app = brought("outcome_named")
    boxes = [one.value for one in app.main if one.type in ("warning", "success")]
    assert len(boxes) == 2 and '"cancelled" has two values' in boxes[0] and "are compatible" in boxes[1]
    assert re.findall(r"about ([\d.]+)", " ".join(one.label for one in app.button)) == ["68.8", "84.0", "37.8"]
    assert {"Not used: see the question", "A covariate"} <= {one.value for one in app.caption}
    assert not questions(click(app, "keep the table as it was read")) and app.metric[0].value == "37.81"
    assert questions(click(app, "Read the table afresh"))


def test_one_column_a_group_is_a_role():
    app = do(brought("one_column_a_dose"), ("10 mg", "wide"))
    assert app.table[0].value.n.astype(int).tolist() == [14, 11, 12]
    assert widget(app, "5 mg").value == "wide"
    assert tally(do(app, ("10 mg", "column"))) == (11, 11)


def test_a_table_too_short_to_test_is_still_asked_about():
    app = do(upload(opened(), "hours,n,failed\n100,50,3\n200,50,9\n400,50,20\n"), ("hours", "column"))
    assert "Too few" in said(app) and questions(app)
