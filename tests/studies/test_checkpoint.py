"""A stored block is used by the study that made it, and by no other."""

import json
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
import scipy.stats
from pandas.testing import assert_frame_equal

from expgof import power
from expgof.statistics import CATALOGUE
from expgof.studies import checkpoint
from expgof.studies.checkpoint import CheckpointWarning
from expgof.studies.power import Study

STORED = Path(__file__).parent / "stored"
RELEASED = Path(__file__).parents[1] / "released" / "stored" / "0.1.0" / "checkpoint"


def mark(folder):
    """Gives every stored block one rejection a test, so that a table shows which blocks were read."""
    for path in folder.iterdir():
        stored = json.loads(path.read_text(encoding="utf-8"))
        path.write_text(json.dumps({**stored, "rejections": [1] * len(stored["rejections"])}), encoding="utf-8")


def was_read(table):
    return (table.power == 1 / 500).tolist()


def small(folder, alternatives="weibull:1.5", **options):
    return power("ks", alternatives, 20, n_resamples=500, checkpoint=folder, **options)


def with_outliers(rate):
    def sampler(rng, shape):
        return rng.standard_exponential(shape) * np.where(rng.random(shape) < rate, 1e4, 1)

    return sampler


def test_an_interrupted_study_resumes_to_the_same_table(tmp_path):
    def study(**options):
        return power(["combined", "ks"], ["weibull:1.3", with_outliers(0.01)], [15, 150], n_resamples=4000, **options)

    def interrupt(share):
        if len(list(tmp_path.iterdir())) == 7:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study(checkpoint=tmp_path, progress=interrupt)
    damaged = min(tmp_path.iterdir(), key=lambda path: len(path.name))
    damaged.write_text("{damaged", encoding="utf-8")
    kept = {path: path.stat().st_ino for path in tmp_path.iterdir() if path != damaged}
    assert_frame_equal(study(checkpoint=tmp_path), study(), check_exact=True)
    assert {path: path.stat().st_ino for path in kept} == kept
    assert len(list(tmp_path.iterdir())) == 10


def test_samplers_that_rarely_differ_do_not_share_blocks(tmp_path):
    def study(rate, folder):
        return power("greenwood", with_outliers(rate), 200, n_resamples=2000, checkpoint=folder)

    first = study(1e-5, tmp_path)
    with pytest.warns(CheckpointWarning, match="recomputed"):
        second = study(2e-4, tmp_path)
    assert_frame_equal(second, study(2e-4, None))
    assert second.power.item() > first.power.item() + 0.02
    mark(tmp_path)
    assert [study(rate, tmp_path).power.item() for rate in (1e-5, 2e-4)] == [2 / 2000] * 2


def test_a_sampler_with_its_own_randomness_is_recomputed(tmp_path):
    own = np.random.default_rng(0)
    with pytest.warns(CheckpointWarning, match="different values for the same rng"):
        small(tmp_path, lambda rng, shape: own.random(shape))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "change", [{"seed": 1}, {"alpha": 0.2}, {"threshold": 0.1}, {"alternatives": "weibull:1.5000001"}]
)
def test_every_setting_counts(tmp_path, change):
    small(tmp_path)
    mark(tmp_path)
    assert was_read(small(tmp_path, **change)) == [False]
    assert was_read(small(tmp_path)) == [True]


def test_a_field_added_to_a_study_counts(tmp_path):
    @dataclass(frozen=True)
    class Extended(Study):
        novelty: float | None = None

    study = Extended(**vars(Study.of("ks", "weibull:1.5", 20, n_resamples=500)))
    study.run(checkpoint=tmp_path)
    mark(tmp_path)
    assert was_read(replace(study, novelty=0.3).run(checkpoint=tmp_path)) == [False]
    assert was_read(small(tmp_path)) == [True]


def test_a_block_outlives_the_version_but_not_its_statistic_or_table(tmp_path, monkeypatch):
    small(tmp_path)
    mark(tmp_path)
    monkeypatch.setattr("expgof.version.__version__", "9.9")
    assert was_read(small(tmp_path, n_bootstrap=7)) == [True]
    with monkeypatch.context() as patch:
        patch.setitem(CATALOGUE, "ks", replace(CATALOGUE["ks"], function=CATALOGUE["cvm"].function))
        assert was_read(small(tmp_path)) == [False]
    monkeypatch.setattr(checkpoint, "table_digest", lambda spec: "mended")
    assert was_read(small(tmp_path)) == [False]


def test_released_blocks_resume_except_those_of_a_function(tmp_path):
    def mine(rng, shape):
        return rng.weibull(1.5, shape)

    folder = shutil.copytree(STORED, tmp_path / "stored")
    mark(folder)
    with pytest.warns(CheckpointWarning, match='"mine"'):
        assert was_read(small(folder, [scipy.stats.gamma(2), mine])) == [True, False]


def test_blocks_are_still_counted_as_this_revision_counted_them(tmp_path):
    """If this fails, stored blocks no longer match fresh ones: raise ``checkpoint.REVISION``."""
    arguments = ["ks", "combined"], ["weibull:1.5", "uniform"], 20
    stored = power(*arguments, n_resamples=3000, checkpoint=shutil.copytree(RELEASED, tmp_path / "stored"))
    assert_frame_equal(power(*arguments, n_resamples=3000), stored, check_exact=True)
