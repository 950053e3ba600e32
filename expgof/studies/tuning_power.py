"""Power against a tuning parameter, and how often the bootstrap rule picks each value (Allison et al. 2017)."""

from typing import Any

import numpy as np
import pandas as pd

from expgof.core.checks import check_size
from expgof.core.datasets import published
from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.progress import Progress, report, stage
from expgof.core.seeds import stream
from expgof.inference.gof.nulls import sample_seconds
from expgof.inference.gof.tuning import BootstrapChoice
from expgof.inference.gof.tuning_curve import tuned_on
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain
from expgof.statistics import Spec, parse_spec
from expgof.studies.papers.allison import ALLISON_TABLES, TUNING_ALTERNATIVES
from expgof.studies.papers.catalogue import find_item
from expgof.studies.papers.item import Item
from expgof.studies.papers.steps import Run
from expgof.studies.power import Study, draw_batches


def tuning_power_seconds(spec: Spec, alternatives: int, n: int, n_resamples: int) -> float:
    resamples = Settings().n_bootstrap if spec.entry.parameter and spec.entry.parameter.bootstrap else 0
    return sample_seconds(spec, n, 0) * (Settings().n_resamples + alternatives * n_resamples * (1 + resamples))


def tuning_power(
    spec: Spec,
    alternatives: Any,
    n: int,
    *,
    alpha: float = 0.05,
    n_resamples: int = 1_000,
    seed: int = 0,
    progress: Progress = None,
) -> pd.DataFrame:
    """One row for each alternative and parameter: power, std_error, chosen, and the power of ":auto".

    ``chosen`` is the share of samples for which the bootstrap rule picks that parameter, where the rule applies.
    """
    n = check_size(n)
    study = Study.of(spec.text, alternatives, n, alpha=alpha, n_resamples=n_resamples, seed=seed)
    n_resamples = study.settings.n_resamples
    check_cost(tuning_power_seconds(spec, len(study.alternatives), n, n_resamples))
    settings = Settings(alpha, seed=seed)
    tuned = tuned_on(spec, Plain(n), settings)
    rule, regions = tuned.rule(alpha), tuple(tails.region(alpha) for tails in tuned.tails)
    resamples = spec.entry.parameter is not None and spec.entry.parameter.bootstrap
    choice = BootstrapChoice(tuned.parts, regions, settings.n_bootstrap, seed)
    frames = []
    for i, alternative in enumerate(study.alternatives):
        rejected, chosen = np.zeros((2, len(regions)))
        automatic = done = 0
        rng = stream(seed, "tuning power", alternative.key, n)
        for start in range(0, n_resamples, 100):
            for batch in draw_batches(alternative, n, min(100, n_resamples - start), None, rng):
                rejected += [region.holds(part(batch)).sum() for part, region in zip(tuned.parts, regions, strict=True)]
                automatic += int(rule(batch).sum())
                chosen += np.bincount(choice(batch).astype(int), minlength=len(regions)) if resamples else np.nan
                done += batch.rows
            report(progress, (i + done / n_resamples) / len(study.alternatives))
        share = rejected / n_resamples
        columns = {
            "alternative": alternative.label,
            "parameter": [part.value for part in tuned.parts],
            "power": share,
            "std_error": np.sqrt(share * (1 - share) / n_resamples),
            "chosen": chosen / n_resamples,
            "auto_power": automatic / n_resamples,
        }
        frames.append(pd.DataFrame(columns).sort_values("parameter"))
    return pd.concat(frames, ignore_index=True)


def check_tabled(test: str) -> str:
    if (name := str(test).lower()) not in ALLISON_TABLES:
        raise DataError.of("no_allison_table", "test", tests=list(ALLISON_TABLES), given=test)
    return name


def published_table(test: str) -> pd.DataFrame:
    """alternative, parameter, power and chosen. The row with no parameter is their power at the chosen one."""
    table = published("allison_tuning")
    return table[table.test == test].drop(columns="test")


def _calibrated(test: str, n_resamples: int, seed: int = 0) -> Study:
    return Study.of(f"{test}:bootstrap", TUNING_ALTERNATIVES, 20, n_resamples=n_resamples, seed=seed)


def _item(test: str) -> Item:
    return find_item("allison", f"table{ALLISON_TABLES[test]}")


def recomputed_seconds(test: str, n_resamples: int) -> float:
    return _calibrated(test, n_resamples).seconds() + _item(test).seconds(n_resamples)


def recomputed_table(test: str, n_resamples: int = 5_000, seed: int = 0, progress: Progress = None) -> pd.DataFrame:
    """The cells of the paper's table, as ``published_table``. The row with no parameter has two powers: ``power``
    averages the fixed ones by how often each is chosen, which gives the printed figure, and ``calibrated`` is what the
    test with ":bootstrap" attains."""
    study = _calibrated(test, n_resamples, seed)
    rows: dict[tuple[object, float | None], dict[str, object]] = {}
    for cell in _item(test).cells(Run(study.settings.n_resamples, seed, progress=stage(progress, 0, 0.6))):
        case = cell.about["alternative"], parse_spec(str(cell.about["test"])).value
        row = rows.setdefault(case, {"alternative": case[0], "parameter": case[1]})
        row[cell.bracket or "power"] = cell.recomputed.value
    for attained in study.run(progress=stage(progress, 0.6, 1)).itertuples():
        rows[attained.alternative, None]["calibrated"] = attained.power
    return pd.DataFrame(list(rows.values()))
