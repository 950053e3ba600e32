"""The papers' own studies, recomputed."""

import os
from concurrent.futures import Executor

import pandas as pd

from expgof.api.work import Work, long_call
from expgof.core.progress import Progress
from expgof.studies import presets, tuning_power


@long_call
def preset_power(
    preset: str,
    *,
    n_resamples: int = presets.PRESET_RESAMPLES,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress = None,
) -> Work[pd.DataFrame]:
    """Run the power study of one of the papers, with its own tests, alternatives, sizes and levels.

    Parameters
    ----------
    preset : {"allison", "allison_whole", "allison_tuned", "khalili", "madukaife", "smuts"}
    n_resamples, seed, executor, checkpoint, progress
        As for `power`.

    Returns
    -------
    DataFrame
        That of `power`, with ``alpha``, ``threshold``, and the ``published`` power where there is a trusted one.

    Examples
    --------
    >>> table = preset_power("madukaife", n_resamples=100)
    >>> bool((table.power - table.published).abs().median() < 0.03)
    True
    """
    paper = presets.preset(str(preset))
    return Work(
        lambda: paper.run(n_resamples, seed, executor, checkpoint, progress), lambda: paper.seconds(n_resamples)
    )


@long_call
def allison_table(
    test: str, *, published: bool = False, n_resamples: int = 5_000, seed: int = 0, progress: Progress = None
) -> Work[pd.DataFrame]:
    """Recompute Table 2 or 3 of Allison et al. (2017): the power at each γ, and how often their rule picks it.

    Parameters
    ----------
    test : {"henze_meintanis", "jammalamadaka_taufer"}
    published : bool
        Give the printed figures, and compute nothing.
    n_resamples, seed, progress
        As for `power`.

    Returns
    -------
    DataFrame
        Columns ``alternative``, ``parameter``, ``power`` and ``chosen``. The row with no parameter averages the powers
        by how often each γ is picked. Recomputed, it also has ``calibrated``, the power of the test with ":bootstrap".

    Examples
    --------
    >>> allison_table("henze_meintanis", published=True).alternative.nunique()
    5
    """
    name = tuning_power.check_tabled(test)
    if published:
        return Work(lambda: tuning_power.published_table(name), lambda: 0)
    return Work(
        lambda: tuning_power.recomputed_table(name, n_resamples, seed, progress),
        lambda: tuning_power.recomputed_seconds(name, n_resamples),
    )
