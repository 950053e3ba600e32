"""Tables for a paper."""

import pandas as pd

from expgof.present.paper_layout import study_latex


def to_latex(table: pd.DataFrame, *, caption: str | None = None, decimals: int | None = None) -> str:
    r"""Lay out a table of powers or of critical values as papers print it, in LaTeX. It needs the package booktabs.

    Powers are in %, with a row for each sample size and alternative, and the best of each row in bold. A table that
    would not fit on a page is continued in further ones. Labels stay text, whatever signs they hold.

    Parameters
    ----------
    table : DataFrame
        From `power`, `preset_power`, `tuning_power`, `size_and_power` or `critical_table`, or some of its rows.
    caption : str, optional
        Plain text. The default says what the table holds, and at which level.
    decimals : int, optional
        By default none for powers, and four for critical values.

    Returns
    -------
    str

    Examples
    --------
    >>> from expgof import power
    >>> table = power(["ks", "ad"], "gamma:0.5", 20, n_resamples=1000)
    >>> to_latex(table).count(r"\textbf")
    1
    """
    return study_latex(table, caption, decimals)
