"""What a projector shows of the lessons and of a paper's table."""

import pytest

from benchmarks.browser import settle
from expgof.present.lessons import LESSONS
from tests.browser.actions import sees, sees_plots
from tests.browser.labels import cut_short, scrolls_sideways
from tests.browser.window import SMALL_LAPTOP

pytestmark = pytest.mark.xdist_group("browser")  # one worker, so one server

FULLEST = ("populations", "unseen")


@pytest.mark.parametrize(
    "lesson",
    [pytest.param(one, id=one.key, marks=[] if one.key in FULLEST else pytest.mark.slow) for one in LESSONS],
)
def test_a_lesson_fits_one_screen_down_to_its_takeaway(visit, lesson):
    page = visit(f"Learn?lesson={lesson.title}&guess_{lesson.key}=0&unseen_stop=4000", size=SMALL_LAPTOP)
    sees(page, "Takeaway")
    sees_plots(page, 1)
    settle(page)
    takeaway = page.get_by_test_id("stAlert").filter(has_text="Takeaway").bounding_box()
    assert takeaway["y"] + takeaway["height"] <= SMALL_LAPTOP[1]
    assert cut_short(page) == []


def test_a_narrow_projector_shows_the_picture_beside_the_guesses(visit):
    page = visit("Learn?lesson=Spot the odd one", size=(1024, 768))
    sees_plots(page, 1)
    settle(page)
    plot = page.locator(".js-plotly-plot").bounding_box()
    assert plot["y"] + plot["height"] <= 768


def test_a_wide_table_of_a_paper_scrolls_by_itself(visit):
    page = visit("Papers?paper=khalili&khalili_item=table3", size=(1024, 768))
    sees(page, "LW_V")
    settle(page)
    assert page.locator("table").bounding_box()["width"] > 1024
    assert not scrolls_sideways(page)
