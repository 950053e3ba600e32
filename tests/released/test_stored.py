"""What users stored with a released version still opens: checkpoint folders, null tables, and links."""

import json
import shutil
from pathlib import Path
from urllib.parse import parse_qs

import pytest

import expgof
from expgof.null.table_format import read_table
from expgof.statistics import CATALOGUE
from tests.released.links import LINKS_0_1, opened
from tests.released.record import STUDIES

STORED = Path(__file__).parent / "stored"
ADDRESSES = json.loads((STORED / "0.2.0" / "links.json").read_text(encoding="utf-8"))


def planted(stored, folder):
    """A copy whose counts are ones that no simulation gives, so that a table shows whether they were read."""
    shutil.copytree(stored, folder)
    for path in folder.iterdir():
        path.write_text(
            json.dumps({**json.loads(path.read_text(encoding="utf-8")), "rejections": [3, 6]}), encoding="utf-8"
        )
    return folder


def test_a_checkpoint_folder_of_0_1_resumes(tmp_path):
    folder = planted(STORED / "0.1.0" / "checkpoint", tmp_path / "checkpoint")
    table = expgof.power(["ks", "combined"], ["weibull:1.5", "uniform"], 20, n_resamples=3000, checkpoint=folder)
    assert table.power.tolist() == [0.002, 0.002, 0.004, 0.004]


@pytest.mark.parametrize("name", STUDIES)
def test_a_checkpoint_folder_of_0_2_resumes(name, tmp_path):
    folder = planted(STORED / "0.2.0" / "checkpoint", tmp_path / "checkpoint")
    assert STUDIES[name](n_resamples=100, checkpoint=folder).power.tolist() == [0.03, 0.06]


def test_a_null_table_opens():
    table = read_table("ks", STORED / "0.1.0" / "tables")
    assert (table.sizes.tolist(), table.replications.tolist()) == ([5, 6], [1000, 1000])
    assert table.quantiles[0, table.quantiles.shape[1] // 2] == pytest.approx(0.29, abs=0.02)


@pytest.mark.parametrize(
    ("page", "asked"),
    [
        *(pytest.param(page, parse_qs(link), id=f"0.1 {link}") for page, links in LINKS_0_1.items() for link in links),
        *(pytest.param(page, address, id=f"0.2 {page} {i}") for i, (page, address) in enumerate(ADDRESSES)),
    ],
)
@pytest.mark.usefixtures("no_component_search")
def test_a_link_opens_its_view(page, asked):
    """A setting that the page took up is written back to the address; one that it ignored is not."""
    app, kept = opened(page, asked)
    assert not app.exception
    assert not app.error
    names = asked.keys() - {"column", "event", "version"}  # an address need not repeat the example's own columns
    assert {name: kept.get(name) for name in names} == {name: asked[name] for name in names}


def test_a_checkpoint_of_all_the_tests_of_0_2_serves_a_study_of_all(tmp_path):
    """0.2.0 stored "all" under the list of its 56 tests."""
    study = {"alternatives": "weibull:1.5", "n": 12, "n_resamples": 50}
    then = [name for name in CATALOGUE if name != "pearson"]
    expgof.power(then, checkpoint=tmp_path, **study)
    (block,) = tmp_path.iterdir()
    planted_counts = json.loads(block.read_text(encoding="utf-8")) | {"rejections": [1] * len(then)}
    block.write_text(json.dumps(planted_counts), encoding="utf-8")
    table, fresh = expgof.power("all", checkpoint=tmp_path, **study), expgof.power("all", **study)
    assert table.test.tolist() == fresh.test.tolist() and table.attrs == fresh.attrs
    assert table.power.tolist() == fresh.power.where(fresh.test == "pearson", 0.02).tolist()
