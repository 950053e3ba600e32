"""The papers' own studies, recomputed."""

import os
from concurrent.futures import Executor
from typing import Literal

import pandas as pd

from expgof.api.reproduction import Reproduction
from expgof.api.work import Work, long_call
from expgof.core.checks import check_count
from expgof.core.limits import check_cost
from expgof.core.progress import Progress, report
from expgof.inference.settings import MAX_RESAMPLES
from expgof.studies import presets, tuning_power
from expgof.studies.papers.catalogue import PAPER_TITLES, check_paper, find_item, listing
from expgof.studies.papers.steps import Run


def paper_tables(paper: str | None = None) -> pd.DataFrame:
    """List the tables and figures that `reproduce` can recompute.

    Parameters
    ----------
    paper : {"munir", "smuts", "madukaife", "allison", "khalili"}, optional
        By default, all five.

    Returns
    -------
    DataFrame
        Columns ``paper``, ``item`` and ``title``; ``seconds``, a rough time on one core for the paper's own number of
        ``replications``; and ``quick``, the number in a quick run.

    Examples
    --------
    >>> paper_tables("madukaife")["item"].tolist()
    ['table1', 'table2']
    """
    return pd.concat(map(listing, PAPER_TITLES if paper is None else [check_paper(paper)]), ignore_index=True)


@long_call
def reproduce(
    paper: str,
    item: str,
    *,
    n_resamples: int | Literal["quick"] | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress = None,
) -> Work[Reproduction]:
    """Recompute a table or figure of one of the five papers, and set it beside the printed one.

    Parameters
    ----------
    paper : {"munir", "smuts", "madukaife", "allison", "khalili"}
    item : str
        As printed, such as "table4" or "figure1". `paper_tables` lists them.
    n_resamples : int or "quick", optional
        Samples for each case. None is the paper's own number, and "quick" as many as take a few seconds.
    seed, executor, checkpoint, progress
        As for `power`.

    Returns
    -------
    Reproduction

    Raises
    ------
    DataError
        For an unknown paper or item. It lists those that exist.

    Examples
    --------
    >>> reproduce("munir", "table8").to_frame().loc["Y_2", "Z_A"]
    '4.146 / 4.146'
    """
    name = check_paper(paper)
    wanted = find_item(name, item)
    if n_resamples is None or n_resamples == "quick":
        n_resamples = wanted.quick if n_resamples else wanted.replications
    count = check_count("n_resamples", n_resamples, 1, MAX_RESAMPLES)
    run = Run(count, check_count("seed", seed, 0), executor, checkpoint, progress)

    def recompute() -> Reproduction:
        check_cost(wanted.seconds(count), shared=executor is not None or checkpoint is not None)
        found = Reproduction.of(name, wanted, run)
        report(progress, 1)
        return found

    return Work(recompute, lambda: wanted.seconds(count))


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
    run = Run(n_resamples, seed, executor, checkpoint, progress)
    return Work(lambda: presets.preset_table(paper, run), lambda: paper.seconds(n_resamples))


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
