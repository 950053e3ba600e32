"""Every item of the papers, against the printed figures and the independent reference values."""

import io
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

from expgof import DataError, allison_table, paper_tables, preset_power, reproduce
from expgof.cli import main
from expgof.core.datasets import published
from expgof.core.parallel import local_executor
from expgof.null.surfaces import weighted_median_fit
from expgof.studies.papers import item, munir, quantiles
from tests.support import codes, refusal

ITEMS = {
    "munir": [f"table{k}" for k in (1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12)],
    "smuts": [f"table{k}" for k in range(2, 7)],
    "madukaife": ["table1", "table2"],
    "allison": ["figure1", "figure2", *(f"table{k}" for k in (2, 3, 5, 6, 7, 8, 9, 10, 11))],
    "khalili": [f"table{k}" for k in (*range(1, 9), 10, 12)],
}


def test_the_list_has_every_table_and_figure_of_results():
    table = paper_tables()
    assert table.groupby("paper", sort=False)["item"].agg(list).to_dict() == ITEMS
    assert (table.seconds > 0).all()
    assert (table.quick <= table.replications).all()


@pytest.mark.parametrize(
    ("paper", "name", "count", "shape", "trusted", "place", "printed"),
    [
        ("munir", "table5", 200, (23, 8), 184, ("2000", "0.025"), "0.02280"),
        ("munir", "table9", None, (3, 6), 18, ("Y_2", "p-value_3"), "0.035"),
        ("munir", "table12", 2000, (15, 8), 120, ("19", "0.975"), "18.5562"),
        ("smuts", "table2", 500, (30, 9), 270, (("W(1.2)", "30"), "S(1)"), "7"),
        ("madukaife", "table1", 2000, (11, 5), 55, ("100", "0.1"), "6.0563"),
        ("madukaife", "table2", 300, (32, 7), 128, (("B(1,2)", "50"), "M_n"), "53.8"),
        ("allison", "figure2", 500, (5, 5), 25, ("PW(3)", "0.9"), "64"),
        ("allison", "table3", 50, (5, 6), 55, ("PW(3)", "0.7"), "50 (39)"),
        ("allison", "table6", 100, (41, 20), 575, (("DHR", "Γ(0.4)"), "AT"), "56 (62)"),
        ("khalili", "table1", 1000, (22, 6), 132, ("5", "α = 0.05, F(t) = 0.75"), "0.3907"),
        ("khalili", "table7", 2000, (18, 9), 162, (("20", "KL"), "LL(.5)"), "0.1989"),
        ("khalili", "table10", 2000, (6, 3), 18, (("0.50", "0.05"), "Critical value"), "0.2339"),
    ],
)
def test_an_item_has_the_papers_layout_and_agrees_with_it(paper, name, count, shape, trusted, place, printed):
    found = reproduce(paper, name, n_resamples=count)
    cells, table = found.cells, found.to_frame("published")
    assert (table.shape, table.loc[place].removesuffix("*")) == (shape, printed)
    assert not cells.duplicated(["row", "column"]).any()
    assert np.isfinite(cells[["recomputed", "std_error"]]).all(axis=None)
    assert cells.published.isna().equals(cells.agrees.isna())
    assert cells.agrees.count() == trusted
    assert cells.agrees.mean() > 0.94


@pytest.mark.slow
def test_at_the_papers_own_replications_nearly_all_cells_agree():
    cells = pd.concat(reproduce(paper, name).cells for paper, names in ITEMS.items() for name in names)
    assert cells.agrees.mean() >= 0.97
    assert (cells.note[~cells.agrees.fillna(True)] != "").all()


def test_the_examples_give_the_reference_values_and_name_the_misprints():
    names = [("munir", 8), ("munir", 9), ("smuts", 3), ("smuts", 5), ("allison", 5), ("khalili", 12)]
    found = {name: reproduce(name[0], f"table{name[1]}", n_resamples=2000) for name in names}
    cells = pd.concat(each.cells for each in found.values()).astype({"threshold": float})
    cells = cells.merge(published("examples"), on=["dataset", "threshold", "test"])
    statistics, pvalues = (
        cells[cells.published == cells.published_statistic],
        cells[cells.column.str.contains("p-value")],
    )
    statistics, pvalues = statistics[statistics.std_error == 0], pvalues.dropna(subset="recomputed_p")
    assert len(statistics) == 9 + 9 + 9 + 9 + 20 + 6
    assert statistics.recomputed.abs().tolist() == pytest.approx(
        statistics.recomputed_statistic.abs().tolist(), rel=2e-3
    )
    assert pvalues.recomputed.tolist() == pytest.approx(pvalues.recomputed_p.tolist(), abs=0.045)
    leukemia = found["allison", 5].cells
    assert set(leukemia.row[~leukemia.agrees]) == {"PW2", "ZA"}
    assert "repeats the statistic of ZP" in found["allison", 5].notes[-1]
    assert found["khalili", 12].to_frame().loc[("0.50", "0.05"), "p-value"].endswith("*")


def test_khalilis_second_table_follows_his_equation():
    found = reproduce("khalili", "table2", n_resamples=2000)
    assert found.cells.published.isna().all()
    assert found.cells.query("n == 20 and alpha == 0.05").recomputed.mean() == pytest.approx(0.086, abs=0.003)
    assert "khalili_quarter" in codes(found.notes)


def test_a_wrong_print_disagrees_and_moves_nothing_that_is_recomputed(monkeypatch):
    right = reproduce("madukaife", "table1", n_resamples=20_000)
    wrong = published("critical_values").copy()
    wrong.loc[(wrong.n == 20) & (wrong.alpha == 0.05), "critical_value"] *= 1.15
    monkeypatch.setattr(item, "published", lambda name: wrong)
    found = reproduce("madukaife", "table1", n_resamples=20_000)
    assert found.cells.recomputed.equals(right.cells.recomputed)
    assert found.cells[found.cells.agrees != right.cells.agrees][["row", "column"]].to_numpy().tolist() == [
        ["20", "0.05"]
    ]
    entry = found.to_frame().loc["20", "0.05"]
    assert re.fullmatch(r"5\.2679 / 4\.\d{4}\*", entry)
    assert f'<td class="disagrees">{entry}</td>' in found.to_html()
    assert entry.replace("*", r"\rlap{$^*$}") in found.to_latex()
    assert re.search(r"20 under 0\.05.* No cause is known", found.notes[-1])


def test_the_thinned_design_stands_for_every_size(rng):
    sizes, weights = munir.surface_design()
    assert (weights.sum(), weights @ sizes) == (4496, pytest.approx(sum(range(5, 4501)), rel=1e-4))
    sizes, weights = np.arange(5.0, 25), rng.integers(1, 6, 20)
    y = np.log(sizes) + rng.normal(0, 0.1, 20)
    x, every = sizes.repeat(weights)[:, None] ** -(np.arange(5) / 2), np.eye(weights.sum())
    costs = np.r_[np.zeros(5), np.ones(2 * len(x))]
    least = linprog(
        costs,
        A_eq=np.c_[x, every, -every],
        b_eq=y.repeat(weights),
        bounds=[(None, None)] * 5 + [(0, None)] * 2 * len(x),
    )
    (fitted,) = weighted_median_fit(sizes, weights.astype(float), y[None])
    assert np.abs(y.repeat(weights) - x @ fitted).sum() == pytest.approx(least.fun, rel=1e-5)


def test_a_preset_is_a_view_of_its_table(tmp_path):
    cells = reproduce("smuts", "table2", n_resamples=50, checkpoint=tmp_path).cells
    stored = set(tmp_path.iterdir())
    both = cells.merge(preset_power("smuts", n_resamples=50, checkpoint=tmp_path), on=["test", "alternative", "n"])
    assert (len(both), set(tmp_path.iterdir())) == (270, stored)
    assert both.recomputed.equals(both.power)
    assert both.published_x.equals(both.published_y)
    test = "jammalamadaka_taufer"
    ours, theirs = allison_table(test, n_resamples=100), allison_table(test, published=True)
    both = ours.merge(theirs, on=["alternative", "parameter"])
    assert (len(both), both.calibrated.count()) == (30, 5)
    assert (both.power_x - both.power_y).abs().max() < 0.16
    assert (both.chosen_x - both.chosen_y).abs().max() < 0.2


def test_an_interrupted_run_resumes_and_workers_change_nothing(tmp_path, monkeypatch):
    def run(**options):
        return reproduce("munir", "table10", **{"n_resamples": 300, **options}).cells

    def stop(share):
        if share > 0.5:
            raise KeyboardInterrupt

    whole, shares = run(), []
    with ThreadPoolExecutor(2) as executor:
        assert run(executor=executor, progress=shares.append).equals(whole)
    assert (shares, shares[-1], len(shares) > 10) == (sorted(shares), 1, True)
    with pytest.raises(KeyboardInterrupt):
        run(checkpoint=tmp_path, progress=stop)
    finished = list(tmp_path.iterdir())
    finished[0].write_text('{"step": ', encoding="utf-8")
    drawn, real = [], quantiles.null_values
    monkeypatch.setattr(quantiles, "null_values", lambda *given: drawn.append(given) or real(*given))
    assert run(checkpoint=tmp_path).equals(whole)
    assert 1 < len(drawn) == 15 - len(finished) + 1 < 15
    for other in ({"seed": 1}, {"n_resamples": 301}):
        assert run(checkpoint=tmp_path, **other).equals(run(**other))
        assert not run(**other).equals(whole)


@pytest.mark.slow
def test_spawned_workers_change_nothing():
    with local_executor(2) as executor:
        for paper, name in (("allison", "table3"), ("smuts", "table5"), ("munir", "table4")):
            shared = reproduce(paper, name, n_resamples=100, executor=executor)
            assert shared.cells.equals(reproduce(paper, name, n_resamples=100).cells)


def test_a_figure_has_the_recomputed_curves_and_the_printed_points():
    found = reproduce("Allison", "Figure 1", n_resamples=100)
    curve, points, *_, compromise = found.figure().data
    own = found.cells[found.cells.row == "LN(1.5)"]
    assert (list(curve.y), list(points.y)) == (own.recomputed.tolist(), own.published.tolist())
    assert set(compromise.x) == {0.75}
    with pytest.raises(DataError, match="is a table"):
        reproduce("munir", "table8").figure()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
@pytest.mark.parametrize(("packages", "fits"), [("booktabs", False), ("booktabs,graphicx", True)])
def test_the_latex_compiles_and_shrinks_to_the_page(tmp_path, packages, fits):
    table = reproduce("munir", "table8").to_latex()
    source = rf"\documentclass{{article}}\usepackage{{{packages}}}\begin{{document}}{table}\end{{document}}"
    (tmp_path / "table.tex").write_text(source, encoding="ascii")
    done = subprocess.run(["pdflatex", "-halt-on-error", "table.tex"], cwd=tmp_path, input=b"", capture_output=True)
    assert (done.returncode, b"Overfull" not in done.stdout) == (0, fits)


def test_what_does_not_exist_is_refused_with_a_list_of_what_does(tmp_path):
    assert "munir, smuts, madukaife, allison and khalili" in refusal(reproduce, "zhang", "table1")
    assert "table6, table8, table9" in refusal(reproduce, "munir", "table7")
    assert refusal(paper_tables, 3).code == "unknown_paper"
    for bad in (0, 2.5, "many", True):
        assert "n_resamples" in refusal(reproduce, "munir", "table10", n_resamples=bad)
    assert refusal(reproduce, "munir", "table1", n_resamples=10**8).code == "too_much_work"
    (tmp_path / "file").touch()
    assert refusal(reproduce, "munir", "table10", checkpoint=tmp_path / "file").code == "unusable_checkpoint"


def test_the_command(capsys):
    def run(words, status=0):
        assert main(["reproduce", *words.split()]) == status
        return capsys.readouterr()

    assert pd.read_csv(io.StringIO(run("khalili --format csv").out))["item"].tolist() == ITEMS["khalili"]
    assert "Figure 2: power of J" in run("").out
    assert "32.102 / 32.102" in run("munir table8").out
    assert "32.102 / " not in run("munir table8 --show recomputed --format latex").out
    assert "<td>32.102 / 32.102</td>" in run("munir table8 --format html").out
    printed = run("munir table10 --n-resamples 300 --seed 2 --format csv")
    expected = reproduce("munir", "table10", n_resamples=300, seed=2).cells.recomputed
    assert pd.read_csv(io.StringIO(printed.out)).recomputed.tolist() == pytest.approx(expected.tolist())
    assert "quick run, with 300" in printed.err
    assert "table10 and table12" in run("khalili table9", 2).err
    assert "--n-resamples applies to a run" in run("khalili --n-resamples 9", 2).err
