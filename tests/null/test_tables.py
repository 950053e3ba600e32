import shutil

import numpy as np
import pytest
from scipy import stats

from expgof import DataError, TableWarning, critical_value, gof_test
from expgof.cli import main
from expgof.core.parallel import local_executor
from expgof.null import generator, tables
from expgof.null.table_format import SCORES, fingerprint, read_table
from expgof.statistics import CATALOGUE, Fixed


@pytest.mark.parametrize("spec", generator.tabled_tests())
def test_each_table_is_current_and_complete(spec):
    table = read_table(spec, tables.FOLDER)
    assert table.fingerprint == pytest.approx(fingerprint(spec), rel=1e-6), f"rebuild with `expgof tables {spec}`"
    planned = {n: count for n, count in generator.PLAN.items() if n <= generator.largest_size(spec)}
    assert dict(zip(table.sizes, table.replications, strict=True)) == planned
    assert table.seed == generator.SEED


def test_a_changed_statistic_changes_its_fingerprint(monkeypatch):
    before, entry = fingerprint("combined"), CATALOGUE["za"]
    changed = type(entry)(**{**vars(entry), "function": lambda sample: entry.function(sample) * 1.0001})
    monkeypatch.setitem(CATALOGUE, "za", changed)
    assert fingerprint("combined") != pytest.approx(before, rel=1e-6)


def test_the_generator_reproduces_a_shipped_row(tmp_path):
    generator.build_tables(tmp_path, tmp_path / "work", ["combined"], plan={9: generator.PLAN[9]})
    shipped = read_table("combined", tables.FOLDER).quantiles[9 - 5]
    assert read_table("combined", tmp_path).quantiles[0] == pytest.approx(shipped, abs=1e-3)


def test_a_discrete_statistics_quantiles_are_values_that_it_takes():
    assert set(generator._quantiles("hollander_proschan", [np.arange(50.0)])) <= set(range(50))


def test_a_table_serves_a_default_parameter_or_a_part_of_the_verdict_and_no_other():
    part, default, other = (tables.table_law(Fixed("baringhaus_henze", value), 20) for value in (0.1, 1, 0.2))
    assert part.quantiles.tolist() == read_table("baringhaus_henze:0.1", tables.FOLDER).quantiles[15].tolist()
    assert default.quantiles.tolist() == read_table("baringhaus_henze", tables.FOLDER).quantiles[15].tolist()
    assert (other, part.replications) == (None, 100_000)


def test_the_tables_are_small():
    assert 0 < sum(file.stat().st_size for file in tables.FOLDER.iterdir()) < 5e6


def test_large_samples_reach_the_known_limits():
    # The limiting 5% points with an estimated rate: D'Agostino and Stephens (1986), chapter 4.
    n = 1_000_000
    assert critical_value("ks", n, method="table") * n**0.5 == pytest.approx(1.094, abs=0.015)
    assert critical_value("cvm", n, method="table") == pytest.approx(0.222, abs=0.007)
    assert critical_value("ad", n, method="table") == pytest.approx(1.321, abs=0.04)
    assert critical_value("epps_pulley", n, method="table") == pytest.approx(1.96, abs=0.04)


@pytest.mark.parametrize(
    ("spec", "n", "alpha"),
    [("pw1", 201, 0.05), ("frosini", 5001, 0.05), ("henze:2", 20, 0.05), ("ks", 20, 0.0005), ("ks", 5001, 0.001)],
)
def test_a_table_is_never_used_outside_its_range(spec, n, alpha):
    with pytest.raises(DataError, match="No table covers"):
        critical_value(spec, n, alpha, method="table")


def test_a_p_value_beyond_the_table_is_a_bound(rng):
    for n, bound in ((100, 0.001), (6000, 0.005)):
        result = gof_test(rng.uniform(size=n), "ad")
        assert (result.pvalue, result.pvalue_text, result.reject) == (bound, f"< {bound}", True)


@pytest.mark.parametrize("damage", ["missing", "cut", "flipped", "swapped", "pickled"])
def test_a_damaged_table_warns_and_simulates(damage, tmp_path, monkeypatch, leukemia):
    expected, file = gof_test(leukemia, "ad"), tmp_path / "ad.npz"
    content = (tables.FOLDER / "ad.npz").read_bytes()
    if damage in ("cut", "flipped"):
        file.write_bytes(content[:9000] if damage == "cut" else content[:9000] + b"\x55" * 8 + content[9008:])
    elif damage == "swapped":
        shutil.copy(tables.FOLDER / "ks.npz", file)
    elif damage == "pickled":
        np.savez(file, about=np.array([{}], object))
    monkeypatch.setattr(tables, "FOLDER", tmp_path)
    tables.forget_tables()
    try:
        with pytest.warns(TableWarning, match="ad.npz is missing or damaged"):
            result = gof_test(leukemia, "ad")
    finally:
        tables.forget_tables()
    assert (result.method, result.pvalue) == ("simulation", pytest.approx(expected.pvalue, abs=0.015))


def test_the_generator_is_seeded_resumable_and_parallel(tmp_path):
    plan = dict.fromkeys(range(5, 10), 2000)

    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        generator.build_tables(tmp_path / "a", tmp_path / "work", ["ks", "combined"], plan=plan, progress=interrupt)
    steps = []
    generator.build_tables(tmp_path / "a", tmp_path / "work", ["ks", "combined"], plan=plan, progress=steps.append)
    assert len(steps) == len(plan) - 1
    with local_executor(2) as executor:
        generator.build_tables(tmp_path / "b", tmp_path / "other", ["ks"], plan=plan, executor=executor)
    words = (
        f"tables ks --largest 9 --n-resamples 2000 --workers 1 --seed 7 --work {tmp_path}/work --output {tmp_path}/c"
    )
    assert main(words.split()) == 0
    a, b, c = (read_table("ks", tmp_path / name).quantiles for name in "abc")
    assert np.array_equal(a, b)
    assert not np.array_equal(a, c)


def test_a_short_run_cannot_replace_the_shipped_tables(capsys):
    assert main(["tables", "ks", "--largest", "9"]) == 2
    assert "--output" in capsys.readouterr().err


@pytest.mark.parametrize("mean", [-2.5, 2.5])
def test_folding_carries_a_normal_law_on_past_the_tables_ends(mean):
    folded = tables.Tabled(mean + SCORES, 1e5).folded()
    x = np.array([0.9, 1.5, 2.5, 4])
    assert folded.tail(x) == pytest.approx(stats.foldnorm(abs(mean)).sf(x), abs=2e-4)
    past = np.array([-9.0, 9.0])
    assert tables.Tabled(mean + SCORES, 1e5)._extended_scores(past) == pytest.approx(past - mean)
