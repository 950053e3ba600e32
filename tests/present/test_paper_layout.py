"""Powers and critical values as LaTeX."""

import re

import pandas as pd
import pytest

import expgof
from expgof import critical_table, critical_value, custom_test, to_latex
from expgof.cli import main
from tests.present.test_latex import printed
from tests.support import refusal

POWERS = pd.DataFrame(
    [
        *[("ks", "uniform", 20, 0.521), ("a_b & 5%", "uniform", 20, 0.9)],
        *[("a_b & 5%", r"\x", 20, 0.302), ("ks", r"\x", 20, 0.298)],
        *[("ks", "exponential", 20, 0.04), ("a_b & 5%", "exponential", 20, 0.06)],
        *[("ks", "uniform", 9, 1), ("a_b & 5%", "uniform", 9, 0.09)],
    ],
    columns=["test", "alternative", "n", "power"],
)


def body(latex):
    rows = "".join(re.findall(r"\\midrule\n(.*?)\\bottomrule", latex, re.S))
    return [[cell.strip() for cell in row[:-3].split(" & ")] for row in rows.splitlines() if row.endswith(r"\\")]


def test_the_best_of_each_row_is_bold_as_printed_and_a_size_is_not():
    assert body(to_latex(POWERS)) == [
        ["20", "Uniform", "52", r"\textbf{90}"],
        ["", r"\textbackslash{}x", r"\textbf{30}", r"\textbf{30}"],
        ["", "Exponential (the null)", "4", "6"],
        ["9", "Uniform", r"\textbf{100}", "9"],
    ]
    assert body(to_latex(POWERS, decimals=1))[1][2:] == ["29.8", r"\textbf{30.2}"]


def test_critical_values_stand_under_their_level_and_side():
    small = custom_test(lambda x, axis: x.min(axis), tail="lower", name="min")
    latex = to_latex(critical_table(["gini", small, "epps_pulley"], n=[20, 10]))
    values = [*critical_value("gini", 10), critical_value(small, 10), critical_value("epps_pulley", 10)]
    assert body(latex)[0] == ["10", *(f"{value:.4f}" for value in values)]
    two_levels = to_latex(critical_table(["ks", "gini"], [0.01, 0.1], n=9))
    assert re.findall(r"(\d+)\\% \$(.)", two_levels)[2:] == [("1", "<"), ("1", ">"), ("10", "<"), ("10", ">")]
    assert r"n & 5\% $<$ & 5\% $>$ & 5\% $<$ & 5\% beyond ${\pm}$ \\" in latex


def test_a_large_table_is_continued_with_one_best_a_row_and_fits_its_pages(tmp_path, rng):
    cases = pd.MultiIndex.from_product(
        [expgof.list_tests().test, ["weibull:1.5", "mixture:0.1,5", "uniform"], range(10, 22)],
        names=["test", "alternative", "n"],
    )
    latex = to_latex(cases.to_frame(index=False).assign(power=rng.random(len(cases))), decimals=4)
    assert latex.count(r"\textbf") == 36
    assert len(re.findall(r"\d\.\d{4}", printed(latex, tmp_path))) == len(cases)
    assert not re.search("Overfull|too large", (tmp_path / "table.log").read_text(errors="replace", encoding="utf-8"))


def test_every_kind_of_table_compiles(tmp_path, capsys):
    tables = [
        POWERS,
        critical_table(["zk", "gini"], [0.01, 0.05], largest=100),
        expgof.preset_power("khalili", n_resamples=5),
        expgof.tuning_power("atkinson", "uniform", 10, n_resamples=5),
        expgof.allison_table("henze_meintanis", published=True),
        expgof.size_and_power("gini", "uniform", 10, n_resamples=50).query("level in (0.01, 0.05)"),
    ]
    assert main("power --tests ks za --alternatives uniform --n 9 --alpha 0.1 --format latex".split()) == 0
    assert main("critical-table henze:2 --n 9 --alpha 0.1 0.2 --format latex".split()) == 0
    text = printed("\\clearpage\n".join([*map(to_latex, tables), capsys.readouterr().out]), tmp_path)
    for words in (
        "b & 5%",
        r"\x",
        "at the 10% level",
        "beyond the age 0.288",
        f"{critical_value('henze:2', 9, 0.2):.4f}",
    ):
        assert words in text
    assert not re.search("Overfull|too large", (tmp_path / "table.log").read_text(errors="replace", encoding="utf-8"))


@pytest.mark.parametrize("table", [POWERS[:0], POWERS[["test"]], "power", pd.concat([POWERS, POWERS])])
def test_another_table_is_refused(table):
    assert refusal(to_latex, table).option == "table"
