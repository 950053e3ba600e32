"""What users stored with version 0.1.0 still opens: a checkpoint folder, a null table, and links."""

import json
import shutil
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import expgof
from expgof.null.table_format import read_table

STORED = Path(__file__).parent / "stored"
ROOT = Path(__file__).parents[2]


def test_a_checkpoint_folder_resumes(tmp_path):
    """The stored counts are changed to ones that no simulation gives, so the table shows that they were read."""
    folder = shutil.copytree(STORED / "checkpoint", tmp_path / "checkpoint")
    for path in folder.iterdir():
        path.write_text(json.dumps({**json.loads(path.read_text()), "rejections": [3, 6]}))
    table = expgof.power(["ks", "combined"], ["weibull:1.5", "uniform"], 20, n_resamples=3000, checkpoint=folder)
    assert table.power.tolist() == [0.002, 0.002, 0.004, 0.004]


def test_a_null_table_opens():
    table = read_table("ks", STORED / "tables")
    assert (table.sizes.tolist(), table.replications.tolist()) == ([5, 6], [1000, 1000])
    assert table.quantiles[0, table.quantiles.shape[1] // 2] == pytest.approx(0.29, abs=0.02)


LINKS = {
    "streamlit_app.py": [
        "example=remission&by=arm&plot=Histogram&group=control",
        "example=remission&column=weeks&event=relapse&event_value=1&alpha=0.01&seed=3&replications=999&simulate=True",
        "tests=henze:auto&tests=gini&origin=min&null=henze:auto&plot=Cumulative hazard",
        "example=rounded_repairs&rounding=down&resolution=1&origin=age&threshold=2&plot=Total time on test",
        "example=leukemia&rounding=exact&gaps=True&decimal=.&header=True&resamples=100",
    ],
    "pages/Tuning.py": [
        "example=leukemia&test=henze&henze_at=2",
        "tuning_view=Power against the parameter&samples=100&size=10&against=weibull:1.5",
    ],
    "pages/Residual_life.py": ["example=bank_waiting&age=4&residual_tests=ks"],
    "pages/Critical_values.py": [
        "curves=gini&curves=zk&levels=0.05&largest=100",
        "critical_view=Look up one&T=20&critical_test=za",
        "critical_view=Check the true size&checked=25",
        "critical_view=Refit a surface&refit=1000&critical_test=gini",
    ],
    "pages/Power.py": [
        "power_tests=ks&alternatives=gamma:2&n=15&cases=200&beyond=0.5",
        "power_view=A paper's study&preset=madukaife&preset_cases=100",
        "power_view=How many observations?&size_test=gini&target=0.5&size_against=uniform",
    ],
    "pages/Model_check.py": ["example=ph_lognormal&baseline=exponential&model_tests=ks&replications=199"],
    "pages/Learn.py": [
        "draw=2",
        "lesson=The textbook KS p-value",
        "lesson=Memorylessness&shape=2&used=0.5",
        "lesson=Rounding&step=0.2",
        "lesson=Picking the smallest p&tried=5",
        "lesson=Catalogue of tests&entry=za",
    ],
}


@pytest.mark.parametrize(("page", "link"), [(page, link) for page, links in LINKS.items() for link in links])
def test_a_link_opens_its_view(page, link):
    """A setting that the page took up is written back to the address; one that it ignored is not."""
    asked = {}
    for name, value in (pair.split("=") for pair in link.split("&")):
        asked.setdefault(name, []).append(value)
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    app.query_params.update(asked)
    app.switch_page(page).run()
    assert not app.exception
    assert not app.error
    kept = {name: [value] if isinstance(value, str) else value for name, value in app.query_params.items()}
    defaults = {"column", "event"}  # the example's own, which an address need not repeat
    assert {name: kept.get(name) for name in asked.keys() - defaults} == {
        name: asked[name] for name in asked.keys() - defaults
    }
