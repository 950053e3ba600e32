"""The pages that teach and compare, run without a browser."""

import base64
import json
import re

import numpy as np
import pytest

import expgof
from expgof.present.lessons import LESSONS
from expgof.present.teaching_notes import TEACHING_NOTES
from expgof.ui.text import plain
from tests.app.test_pages import charts, click, opened, said

pytestmark = pytest.mark.usefixtures("no_component_search")

TITLES = {lesson.key: lesson.title for lesson in LESSONS}
MOVED = {
    "qq": {"qq_n": "10"},
    "odd": {"odd_n": "10"},
    "memory": {"shape": "0.5"},
    "bus": {"buses": "0"},
    "pvalue": {"simulated": "1"},
    "textbook": {"ks_n": "10"},
    "power": {"power_shape": "0.5"},
    "picking": {"tried": "20"},
    "rounding": {"step": "0.5"},
    "censoring": {"stop": "250"},
    "compatible": {"passed_n": "10"},
    "unseen": {"unseen_stop": "250"},
    "populations": {"mixed_ratio": "1"},
}
ONE_PICTURE = ("qq", "memory", "pvalue")
"""These show the same picture before and after the guess."""


def picture(app):
    return app.get("plotly_chart")[0].proto.spec


def words(app):
    return " ".join(item.value for item in app.markdown)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.key)
def test_a_lesson_answers_its_slider_at_once_and_keeps_its_answer_until_a_guess(lesson):
    app = opened("Learn", lesson=lesson.title)
    before = picture(app)
    assert "Takeaway" not in said(app)
    right = 4 if lesson.answer is None else lesson.answer
    assert "Right." in said(app.radio[0].set_value(right).run()) and "Takeaway" in said(app)
    assert (picture(app) == before) == (lesson.key in ONE_PICTURE)
    assert "Not quite." in said(app.radio[0].set_value(int(not right)).run())
    other = opened("Learn", lesson=lesson.title, **MOVED[lesson.key])
    assert picture(other) != before


def test_the_exercise_can_be_shown_without_its_answer():
    notes, answer = opened("Learn").expander
    assert plain(TEACHING_NOTES["qq"].exercise) in notes.markdown[0].value
    assert [item.value for item in answer.markdown] == [plain(TEACHING_NOTES["qq"].answer)]
    assert "1.26" not in notes.markdown[0].value


def test_next_leads_through_the_lessons_and_a_button_to_the_catalogue():
    app = click(opened("Learn"), "Next: 2")
    assert app.subheader[0].value == LESSONS[1].question
    assert click(app, "Catalogue of tests").latex


@pytest.mark.parametrize(
    ("key", "link", "expected"),
    [
        ("memory", {"shape": "3", "used": "2"}, "the used part **under 1%**"),
        ("odd", {"odd": "uniform", "odd_n": "50"}, "**over 99%** of the time"),
        ("bus", {"buses": "0"}, "All gaps are equal"),
        ("power", {"power_shape": "1"}, "each rejection is a false alarm"),
        ("populations", {"mixed_ratio": "1"}, "both suppliers are alike"),
        ("populations", {"mixed_ratio": "1.5"}, "half with 667 and half with 1,000, so the test missed"),
    ],
)
def test_a_finding_holds_at_the_end_of_its_slider(key, link, expected):
    assert expected in words(opened("Learn", lesson=TITLES[key], **{f"guess_{key}": "0"}, **link))


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("Tuning", {"tuning_view": "Allison's tables"}),
        ("Critical values", {"critical_view": "Refit a surface"}),
        ("The papers", {"paper": "munir"}),
    ],
)
def test_a_view_with_slow_work_still_opens_on_a_picture(page, link):
    assert charts(opened(page, **link))


def test_critical_values_say_what_becomes_of_the_data():
    assert "These data give 4.728, so it rejects" in said(opened("Critical values"))
    app = opened("Critical values", example="leukemia", curves="epps_pulley")
    assert "so it does not reject" in said(app)
    assert any("without its sign" in caption.value for caption in app.caption)


def test_the_page_looks_up_both_ends_of_a_two_sided_test():
    app = opened("Critical values", critical_view="Look up one", critical_test="gini", T="20")
    assert [float(metric.value) for metric in app.metric] == pytest.approx(expgof.critical_value("gini", 20), abs=1e-5)


def test_the_p_value_beside_the_slider_is_that_of_the_fixed_test(leukemia):
    app = opened("Tuning", example="leukemia", baringhaus_henze_at="5")
    shown = float(re.search(r"γ = 5\*\* beforehand, you would get \*\*p = ([\d.]+)", words(app))[1])
    assert shown == pytest.approx(expgof.gof_test(leukemia, "baringhaus_henze:5").pvalue, abs=0.02)


def plotted(app, chart, axis):
    """The first trace's values, which Plotly sends as bytes."""
    values = json.loads(app.get("plotly_chart")[chart].proto.spec)["data"][0][axis]
    return np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])


def test_the_plots_of_power_follow_their_controls():
    names = ["weibull:1.5", "uniform", "gamma:0.7"]
    design = {"power_tests": "ks", "alternatives": names, "n": ["10", "30"], "cases": "200"}
    app = opened("Power", **design, study_at="10", study_curve="uniform")
    table = expgof.power("ks", names, [10, 30], n_resamples=200)
    assert plotted(app, 0, "z") == pytest.approx(100 * table.power[table.n == 10].to_numpy())
    assert plotted(app, 1, "y") == pytest.approx(table.power[table.alternative == "uniform"].to_numpy())


def test_both_plots_of_size_and_power_follow_their_range_of_levels():
    app = opened("Power", power_view="Size and power", level_cases="500", level_most="0.2")
    assert plotted(app, 0, "x").max() == 0.2
    assert json.loads(app.get("plotly_chart")[1].proto.spec)["layout"]["xaxis"]["range"] == [0, 0.2]


def table_rows(app):
    (table,) = (item.value for item in app.markdown if item.value.startswith("|"))
    return [row.strip("|").replace("\u00a0", " ").split("|") for row in table.splitlines()[2:]]


def test_the_papers_open_on_a_quick_run_and_follow_a_link():
    app = opened("The papers")
    assert "This is a quick run" in said(app)
    rows = table_rows(app)
    assert [len(row) for row in rows] == [11] * 30
    assert [cell for cell in rows[-2] if "background" in cell] == [r":orange-background[:orange[**55 / 47\***]]"]
    app = opened("The papers", paper="allison", allison_item="figure2", show="published")
    assert (charts(app), table_rows(app)[0]) == (1, ["LN(1.5)", "62", "66", "69", "64", "16"])
    app = opened("The papers", paper="munir", munir_item="table1", whole="True")
    assert any("Run the study" in button.label for button in app.button)
