"""The figures and headlines of the pages that teach and compare."""

import numpy as np
import pandas as pd
import pytest

from expgof import critical_value, figures
from expgof.figures import lesson_scenes
from expgof.figures.lessons import line_up_plot
from expgof.figures.reproductions import agreement_plot
from expgof.present.study_tables import power_headline, tuning_sentences
from expgof.studies import lessons


def named(drawn):
    return {trace.name: trace for trace in drawn.data}


def test_critical_values_and_the_published_ones_end_at_the_largest_size():
    traces = named(figures.critical_value_plot("zk", [0.01, 0.05], 100))
    assert max(np.nanmax(trace.x) for trace in traces.values()) == 100
    assert traces["Level 5%"].y[-1] == critical_value("zk", 100, 0.05)
    surface, table = traces["Munir's surface"], traces["Table of Munir (2025)"]
    for alpha in (0.01, 0.05):
        assert critical_value("zk", 10, alpha, method="munir") in table.y[table.x == 10]
        assert np.isclose(surface.y[surface.x == 20], critical_value("zk", 20, alpha, method="munir")).any()


def luminance(colour):
    """As in the Web Content Accessibility Guidelines."""
    parts = np.array(list(bytes.fromhex(colour[1:]))) / 255
    return np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722]


def test_the_heat_map_writes_its_numbers_legibly_on_every_shade():
    cells = figures.power_heatmap(pd.DataFrame({"test": ["ks"], "alternative": "uniform", "power": 0.7})).data[0]
    assert cells.texttemplate == "%{text}"
    assert (
        min((luminance(shade) + 0.05) / (luminance(cells.textfont.color) + 0.05) for _, shade in cells.colorscale) > 4.5
    )


@pytest.mark.parametrize(("error", "is_close"), [(0.004, False), (0.006, True)])
def test_a_lead_within_the_error_of_the_simulation_is_not_called(error, is_close):
    """The mean of two has the error e/√2, so the difference of two means has e. The lead is 0.01."""
    rows = [("ks", "uniform", 0.5), ("ks", "gamma:2", 0.3), ("ad", "uniform", 0.42), ("ad", "gamma:2", 0.36)]
    said = power_headline(pd.DataFrame(rows, columns=["test", "alternative", "power"]).assign(n=20, std_error=error))
    assert said.startswith("Most powerful on average: Kolmogorov–Smirnov (40%)")
    assert ("too close to call with Anderson–Darling" in said) == is_close
    assert said.endswith("Safest here: Kolmogorov–Smirnov, at most 6 points behind the best.")


def test_parameters_that_do_as_well_as_the_best_are_named_with_it():
    table = pd.DataFrame(
        {"alternative": "uniform", "parameter": [1, 2, 5], "power": [0.3, 0.45, 0.44], "auto_power": 0.4}
    )
    assert "best γ is 2 (the range 2 to 5 does" in tuning_sentences(table.assign(std_error=0.02), "γ")[0]
    assert "best γ is 2, with" in tuning_sentences(table.assign(std_error=0.002), "γ")[0]


def test_a_papers_numbers_are_drawn_by_their_gaps_and_only_powers_in_percent():
    cells = pd.DataFrame({"row": "r", "column": "c", "published": [0.2, 0.5], "recomputed": [0.21, 0.4]})
    cells["agrees"] = [True, False]
    for table, scale in ((cells, 1), (cells.assign(alternative="uniform"), 100)):
        differs = named(agreement_plot(table))["Differs"]
        assert (*differs.x, *differs.y) == pytest.approx((0.5 * scale, -0.1 * scale))


def test_each_sample_of_a_line_up_lies_in_the_tile_of_its_letter():
    found = lessons.line_up("uniform", 10, 1, 5)
    _, others, odd, letters = line_up_plot(found, revealed=True).data
    assert odd.y - odd.y[0] == pytest.approx(found.samples[found.odd] - found.samples[found.odd, 0])
    left, top = letters.x[found.odd], letters.y[found.odd]
    assert lessons.LINE_UP[found.odd] in letters.text[found.odd]
    assert 0 < odd.x.min() - left < odd.x.max() - left < letters.x[1]
    assert 0 < top - odd.y.max() < top - odd.y.min() < np.ptp(letters.y)
    assert (len(others.x), len(line_up_plot(found, revealed=False).data[2].x)) == (50, 0)


def test_the_scenes_draw_the_case_that_they_are_given():
    steps = lesson_scenes.sample_scene(np.array([2.0, 0, 2, 4]), "Sample", "Age").data[0]
    assert (steps.x.tolist(), steps.y.tolist()) == ([0, 0, 2, 4], [0, 0.25, 0.75, 1])
    _, failed, running = lesson_scenes.units_scene(np.array([3.0, 9, 1]), 5).data
    assert (failed.x.tolist(), running.x.tolist(), running.y.tolist()) == ([3, 1], [5], [2])
    smallest = lesson_scenes.pvalues_scene(np.array([0.4, 0.02, 0.9])).data[-1]
    assert (*smallest.x, *smallest.y) == (2, 0.02)
