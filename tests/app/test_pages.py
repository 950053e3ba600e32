"""Every page and view, run without a browser."""

import re

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import expgof
from expgof.cli import main
from expgof.core.datasets import DATASETS, dataset_bytes
from expgof.core.resources import FILE_VARIABLE, ROOT
from expgof.present.wording import CONTROLS
from expgof.ui.frame import PAGES
from expgof.ui.text import plain

pytestmark = pytest.mark.usefixtures("no_component_search")

TABLES = ROOT / "tests" / "reading" / "tables"


def opened(page="Test your data", panel=None, **link):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    if panel:
        app.session_state[f"panel:{panel}"] = True
    app.query_params.update(link)
    app.switch_page(PAGES[page][0]).run()
    assert not app.exception
    return app


def charts(app):
    return len(app.get("plotly_chart"))


def said(app):
    return " ".join(item.value for kind in (app.success, app.warning, app.error, app.info) for item in kind)


def click(app, label):
    next(button for button in app.button if label in button.label).click().run()
    assert not app.exception
    return app


def upload(app, content, name="mine.csv"):
    app.file_uploader[0].set_value((name, content.encode(), "text/csv")).run()
    assert not app.exception
    return app


@pytest.mark.parametrize("page", PAGES)
def test_each_page_opens_on_a_result(page):
    app = opened(page)
    assert charts(app) > 0
    assert not app.error


REJECTED = "ball_bearings bank_waiting blood_cancer tool_life precipitation cracks early_failures ph_lognormal".split()
REJECTED += ["dwell_times", "decay_times", "weak_batch"]
VERDICTS = {
    **dict.fromkeys(DATASETS, "are compatible with"),
    **dict.fromkeys(REJECTED, "are not compatible with"),
    "outage_log": "not a steady Poisson process",
    "valve_seats": "not a steady Poisson process",
    "rounded_repairs": "depends on which way",
}


@pytest.mark.parametrize("example", DATASETS)
def test_each_example_gives_its_verdict(example):
    app = opened(example=example)
    assert VERDICTS[example] in said(app)
    assert any(caption.value.startswith("Source: ") for caption in app.caption)


@pytest.mark.parametrize("example", ["remission", "rounded_repairs", "outage_log", "cracks"])
@pytest.mark.parametrize("page", ["Which model?", "Tuning", "Residual life", "Critical values", "Model check"])
def test_each_kind_of_data_serves_each_page(page, example):
    app = opened(page, example=example, replications="199")
    if (page, example) == ("Model check", "outage_log"):
        assert "a model needs lifetimes" in said(app)
    else:
        assert charts(app) > 0
    assert not app.error


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("Test your data", {"example": "remission", "by": "arm", "plot": "Histogram"}),
        (
            "Test your data",
            {"tests": ["henze:auto", "gini"], "origin": "min", "null": "henze:auto", "rounding": "down"},
        ),
        ("Tuning", {"tuning_view": "Power against the parameter", "samples": "100"}),
        ("Tuning", {"test": "henze", "henze_grid": "3, 8, 20"}),
        ("Tuning", {"test": "lw_vasicek"}),
        ("Tuning", {"test": "atkinson"}),
        ("Critical values", {"curves": ["gini", "combined", "pw1"], "largest": "2000000"}),
        ("Critical values", {"critical_view": "Check the true size"}),
        ("Critical values", {"critical_view": "Refit a surface", "refit": "1000", "critical_test": "gini"}),
        ("Power", {"power_view": "A paper's study", "preset": "madukaife", "preset_cases": "100"}),
        *(
            ("Learn", {"lesson": name})
            for name in ("The textbook KS p-value", "Memorylessness", "Rounding", "Picking the smallest p")
        ),
    ],
)
def test_a_link_opens_its_view(page, link):
    app = opened(page, **link, **({} if page == "Learn" else {"replications": "999"}))
    assert charts(app) > 0
    assert not app.error
    assert "could not be read" not in said(app)
    assert link.keys() <= app.query_params.keys()


def test_a_page_that_cannot_use_a_threshold_says_so():
    link = {"example": "bank_waiting", "origin": "age", "threshold": "2"}
    assert "cannot use “Count time from”" in opened("Model check", **link).error[0].value
    assert "“Count time from” cannot be used on this page" in said(opened("Residual life", **link))


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        ("leukemia", {"rounding", "cutoff"}),
        ("remission", {"rounding", "censoring", "cutoff"}),
        ("cracks", {"cutoff"}),
        ("outage_log", {"rounding"}),
    ],
)
def test_a_control_is_offered_only_where_its_option_applies(example, expected):
    app = opened("Critical values", "options", example=example, curves="-")
    labels = {widget.label for kind in (app.selectbox, app.number_input, app.text_input) for widget in kind}
    assert {name for name in ("rounding", "censoring", "cutoff") if CONTROLS[name] in labels} == expected
    assert ("Until" in labels) == (example == "outage_log")


def test_views_without_a_plot():
    values = [metric.value for metric in opened("Critical values", critical_view="Look up one", T="20").metric]
    assert values[1] == "15.827"
    assert "Gini" in said(opened("Power", power_view="How many observations?", size_test="gini"))
    assert "Y_j" in opened("Learn", lesson="Catalogue of tests", entry="za").latex[0].value


def test_a_malformed_link_falls_back_with_a_note():
    app = opened(example="../secret", alpha="7", tests="nope", seed="1e99", origin="age", threshold="nan")
    assert "alpha, seed, example, threshold and tests could not be read" in said(app)
    assert "not compatible" in said(app)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("h\n1\n2\n7\n", "at least 5"),
        ("h\n" + "4\n" * 9, "equal"),
        ("h\n1\n2\n-3\n4\n5\n9\n", "negative"),
        ("h\n1\n2\ninf\n4\n5\n9\n", "infinite"),
        ("h\n1\n2\nten\n4\n5\n9\n", "row 4"),
        ("", "empty"),
    ],
)
def test_a_bad_file_is_a_sentence_and_costs_no_good_one(content, message):
    app = upload(upload(opened(), "hours\n3\n1\n14\n5\n92\n6\n", "good.csv"), content)
    assert message in app.error[0].value
    assert "--" not in app.error[0].value
    app.selectbox(key="widget:example").select_index(1).run()
    assert app.metric[0].value.startswith("20.17")


def test_a_file_from_the_command_line_is_the_first_that_a_visitor_sees(tmp_path, monkeypatch):
    (tmp_path / "given.csv").write_text("hours\n3\n1\n14\n5\n92\n6\n100\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(FILE_VARIABLE, "")  # so that it is put back afterwards
    shown = []
    monkeypatch.setattr("expgof.ui.server.serve", lambda address, port: shown.append(opened().metric[0].value))
    main(["app", "given.csv"])
    assert [value[:5] for value in shown] == ["31.57"]


def test_own_data_never_reach_the_address():
    app = upload(
        opened(),
        "secret_hours,secret_failed\n" + "".join(f"{3 + i * i},{int(i % 4 > 0)}\n" for i in range(20)),
        "secret.csv",
    )
    assert "15 events, 5 censored" in " ".join(caption.value for caption in app.caption)
    click(app, 'Swap them: take "0" as the event')
    assert "5 events, 15 censored" in " ".join(caption.value for caption in app.caption)
    assert app.query_params["data"] in ("own", ["own"])
    assert not {"example", "column", "event", "event_value"} & set(app.query_params)
    assert "secret" not in str(app.query_params)


def test_a_parameter_out_of_range_is_refused_beside_its_control():
    app = opened(tests=["lw_vasicek:20", "ks"])
    assert any("below n/2" in item.value for item in app.markdown)
    assert app.table[0].value.Test.tolist() == ["Combined verdict", "Kolmogorov–Smirnov"]


def test_slow_work_waits_for_its_button_and_too_slow_work_for_a_terminal():
    app = opened(tests=["ks", "henze:bootstrap"])
    assert "are not compatible with" in said(app)
    assert any(button.label.startswith("Run the slower tests (about") for button in app.button)
    app = opened("Power", cases="9000000", n="1000")
    assert app.code[0].value.startswith("expgof power --tests combined ks")


def test_markdown_is_escaped():
    assert plain("**a** [b](c) <i> $x$ `y` a_b _c_") == r"\*\*a\*\* \[b\](c) \<i\> \$x\$ \`y\` a_b \_c\_"
    assert ":smile:" not in plain(":smile:")


def mean_life(app):
    (shown,) = (one.value for one in app.metric if re.fullmatch(r"Mean life( \(\w+\))?", one.label))
    return float(shown.rstrip("\\*"))


def test_a_target_is_checked_and_a_bad_one_loses_nothing():
    app = opened(example="aircon_7913", stated_mean="500", tolerance="40")

    def text():
        return " ".join(item.value for item in app.markdown)

    assert "shorter than the stated 500" in text() and "within your tolerance of 40 points" in text()
    app.number_input(key="widget:tolerance").set_value(120).run()
    assert "out of range" in app.error[0].value and "within your tolerance of 40 points" in text()


def column(name, values):
    return "\n".join([name, *map(str, values)])


def test_the_direction_of_rounding_is_asked_in_the_datas_own_words():
    app = upload(opened(), column("days", np.floor(-5 * np.log((np.arange(600) + 0.5) / 600))))
    assert "depends on which way" in app.info[0].value and not any("Mean" in one.label for one in app.metric)
    assert {"Completed days", "The nearest day"} <= {button.label for button in app.button}
    assert "are compatible" in said(click(app, "Completed days")) and not app.warning


def test_a_dead_time_is_allowed_for_with_one_click(rng):
    app = upload(opened(), column("hours", 2 + rng.exponential(5, 400)))
    assert "not compatible" in said(app)
    assert "residual lives are compatible" in said(click(app, "Allow for the dead time"))


def test_a_cutoff_is_allowed_for_with_one_click(rng):
    x = rng.exponential(size=800)
    app = click(upload(opened(), column("hours", x[x < 1.5])), "Allow for a cutoff at 1.5")
    assert "are compatible" in said(app)
    assert mean_life(app) == pytest.approx(1, rel=0.25)


def test_an_answer_loses_no_earlier_choice():
    app = upload(opened(), (TABLES / "flag_either_way.csv").read_text(encoding="utf-8"))
    assert "opposite ways" in app.info[0].value
    next(box for box in app.text_input if box.label == "Keep only rows where").set_value("hours > 0").run()
    assert {"17 failures, 9 running", "9 failures, 17 running"} <= {button.label[:22] for button in app.button}
    captions = " ".join(caption.value for caption in click(app, "17 failures").caption)
    assert "17 events, 9 censored" in captions and "Kept the 26 rows" in captions
    assert mean_life(app) == 664.7


def test_a_column_can_be_given_another_role():
    app = upload(opened(), (TABLES / "flag_beside.csv").read_text(encoding="utf-8"))
    (box,) = (box for box in app.selectbox if box.label == "status")
    assert (box.value, mean_life(app)) == ("event", 664.7)
    box.select("unused").run()
    assert any("434.6" in item.value for item in app.markdown)


def test_a_machines_name_is_offered_as_one():
    app = upload(opened(), dataset_bytes("valve_seats").decode())
    assert 'rise within each "id"' in said(app)
    assert "528.4" in [metric.value for metric in click(app, "names the machine").metric]


def test_a_doubtful_flag_can_be_swapped_and_swapped_back():
    app = upload(opened(), "hours,status\n" + "".join(f"{3 + i * i},{int(i % 4 > 0)}\n" for i in range(20)))
    assert app.warning[0].value.startswith("15 events, 5 censored")
    for label, tally in (("0", "5 events, 15 censored"), ("1", "15 events, 5 censored")):
        click(app, f'Swap them: take "{label}" as the event')
        assert any(f". {tally}" in caption.value for caption in app.caption)


@pytest.mark.parametrize("example", ["ph_weibull", "ph_lognormal"])
def test_an_examples_covariate_is_not_taken_for_a_flag(example):
    assert "Which of these is right" not in said(opened("Model check", example=example, replications="99"))


def test_no_warning_of_any_group_is_lost(rng):
    lives, lots = rng.exponential(100, 210), np.repeat(list("abcdefg"), 30)
    rows = (f"{min(life, 80):.4f},{int(life < 80)},{lot}" for life, lot in zip(lives, lots, strict=True))
    app = upload(opened(), column("hours,failed,lot", rows))
    next(box for box in app.selectbox if box.label == "lot").select("by").run()
    expected = expgof.analyze_groups(lives.clip(max=80), lots, event=lives < 80).warnings
    assert sum("outside those observed" in box.value for box in app.warning) == len(expected) > 4


def test_a_demonstration_run_gets_its_bound():
    app = upload(opened(), "hours,status\n" + "500,running\n" * 20)
    assert "mean life is at least 3,338 hours" in said(app)


def test_which_model_reads_off_any_quantile_and_age():
    app = opened("Which model?", example="cracks", share="25", survive_to="500", replications="199")
    labels = [metric.label for metric in app.metric]
    assert labels[0] == "Median life (days)"  # most outlived the study, so the mean is assumed
    assert {"Mean life (days)", "B25 life (days)", "Chance of surviving to 500 days"} < set(labels)
    assert app.table[0].value.Model.tolist()[::4] == ["Weibull", "Exponential"]


def test_which_model_gives_the_b10_life_even_where_other_numbers_lead():
    lives = -900 * np.log((np.arange(80) + 0.5) / 80)
    rows = (f"{min(life, 1000):.3f},{int(life < 1000)}" for life in lives)
    app = upload(opened("Which model?", replications="99"), column("hours,failed", rows))
    assert not any("B10" in metric.label for metric in app.metric)
    assert sum(caption.value.startswith("B10 life (hours): ") for caption in app.caption) == 1


def test_power_against_a_table_of_hazards_and_against_pilot_data():
    app = opened("Power", own_alternative="A table of hazards", alternatives="-", n="40", power_tests="ad")
    expected = expgof.power("ad", expgof.hazard_alternative([0, 1, 2], [0.4, 0.8, 1.6]), 40, n_resamples=2000)
    assert f"a power of {expected.power.item():.0%}," in said(app)
    next(box for box in app.text_input if box.label == "Ages").set_value("0 1,5 __import__('os')").run()
    assert '"1,5" is not a number' in said(app)

    link = {"power_view": "How many observations?", "own_alternative": "Pilot data", "size_against": "-"}
    app = opened("Power", **link, size_test="gini")
    needed = expgof.sample_size("gini", expgof.pilot_alternative(expgof.load_dataset("ball_bearings").iloc[:, 0]))
    assert f"About {needed} observations" in said(app)
    assert "may be chance alone" in said(opened("Power", own_alternative="Pilot data", example="leukemia", n="10"))


def test_which_model_tries_a_mixture_when_none_of_the_usual_models_passes():
    app = opened("Which model?", example="dwell_times", replications="99")
    assert "two-exponential model fits best" in said(app)
    assert any("one hump" in caption.value for caption in app.caption)


def test_the_p_values_show_when_other_tests_are_picked_and_can_be_hidden_again():
    app = opened()
    assert not app.table
    app.multiselect(key="widget:tests").set_value(["gini"]).run()
    assert app.table[0].value.Test.tolist() == ["Combined verdict", "Gini"]
    assert not app.checkbox(key="widget:each_test").uncheck().run().table
    assert charts(opened(null="combined")) == 3


def test_a_setting_holds_while_its_control_is_folded_away():
    link = {"example": "bank_waiting", "origin": "age", "threshold": "2"}
    folded, unfolded = opened(**link), opened(panel="options", **link)
    assert ["Age" in {box.label for box in app.number_input} for app in (folded, unfolded)] == [False, True]
    assert "residual lives" in said(folded)
    assert (said(folded), folded.query_params) == (said(unfolded), unfolded.query_params)


def test_bad_input_in_a_fragment_is_a_sentence():
    def script():
        import expgof
        from expgof.ui.frame import fragment

        fragment(expgof.analyze)([1.0, 2.0])  # with no section around it, as on its own rerun

    app = AppTest.from_function(script).run()
    assert not app.exception and "Too few" in app.error[0].value


def test_options_with_one_title_stay_apart():
    def script():
        from expgof.ui import controls, picker

        controls.Setting("many").set(["weibull:1.5", "weibull:1.5000001"])
        controls.Setting("one").set("weibull:1.5000001")
        picker.pick_alternatives("many", [])
        picker.pick_alternative("One", "one", "weibull:1.5")
        controls.choice("Age", "age", [0.501, 0.502], 0.501, format_func="{:.2f}".format)

    app = AppTest.from_function(script).run()
    assert [len(box.options) - len(set(box.options)) for box in (*app.multiselect, *app.selectbox)] == [0, 0, 0]
    assert app.run().multiselect[0].value == ["weibull:1.5", "weibull:1.5000001"]


def test_a_rejected_group_is_warned_of_the_mean_that_is_quoted_and_of_no_other():
    lives = 800 * (-np.log1p(-(np.arange(40) + 0.5) / 40)) ** 0.4
    rows = (f"{min(life, 700):.4f},{int(life < 700)},{site}" for site in "ab" for life in lives)
    app = upload(opened(), "\n".join(["hours,failed,site", *rows]))
    next(box for box in app.selectbox if box.label == "site").set_value("by").run()
    assert "exponential model is right" not in said(app) and said(app).count("model is right there too") == 1
