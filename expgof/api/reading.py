"""Reading files."""

from collections.abc import Sequence

import pandas as pd

from expgof.api.docstrings import documented
from expgof.core.arrays import FloatArray
from expgof.core.data import Data
from expgof.reading import files, loading
from expgof.reading.choosing import covariates
from expgof.reading.formats.source import Source

__all__ = ["read_covariates", "read_data", "read_sample"]


@documented
def read_data(
    path: Source,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    event: str | None = None,
    event_value: object = None,
    count: str | None = None,
    by: str | None = None,
    gaps: bool = False,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    upper: str | None = None,
    entry: str | None = None,
    id: str | None = None,
    start: str | None = None,
    end: str | None = None,
    until: object = None,
    where: str | Sequence[str] | None = None,
    skip_rows: int | None = None,
    threshold: float | str | None = None,
    cutoff: float | str | None = None,
    failed: str | None = None,
    removed: str | None = None,
    at_risk: str | None = None,
    inspected: str | None = None,
    units: int | None = None,
    cumulative: bool = False,
    bins: str | None = None,
    wide: bool = False,
    clock: str | None = None,
) -> Data:
    r"""Read lifetimes or event times from a table, with what else it says of them.

    A plain event column or count column is used unasked. Every other column gets a role or a reason why it cannot
    matter, in ``accounts``. If one that was left out would change the answer, a warning in ``notes`` says so, with the
    option that would use it.

    Parameters
    ----------
    $reading

    Returns
    -------
    Data
        For ``analyze`` and the other functions.

    Raises
    ------
    DataError
        If the file is unreadable, or ambiguous. Then it names the options that would settle it.

    Examples
    --------
    >>> read_data(b"hours\n12,5\n3\n48+\n7,1\n20").values.tolist()
    [12.5, 3.0, 48.0, 7.1, 20.0]
    >>> table = b"fitted,removed\n2024-01-09,2024-03-01\n2024-02-20,"
    >>> data = read_data(table, start="fitted", end="removed", until="2024-06-30")
    >>> data.values.tolist(), data.event.tolist(), data.unit
    ([52.0, 131.0], [True, False], 'days')
    >>> read_data(b"hours,cracked\n100,6\n250,8\n500,11", failed="cracked", units=80).tally()
    (80, 25)
    """
    return files.read_data(**locals())


@documented
def read_sample(
    path: Source,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    event: str | None = None,
    event_value: object = None,
    count: str | None = None,
    by: str | None = None,
    gaps: bool = False,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    upper: str | None = None,
    entry: str | None = None,
    id: str | None = None,
    start: str | None = None,
    end: str | None = None,
    until: object = None,
    where: str | Sequence[str] | None = None,
    skip_rows: int | None = None,
    threshold: float | str | None = None,
    cutoff: float | str | None = None,
    failed: str | None = None,
    removed: str | None = None,
    at_risk: str | None = None,
    inspected: str | None = None,
    units: int | None = None,
    cumulative: bool = False,
    bins: str | None = None,
    wide: bool = False,
    clock: str | None = None,
) -> FloatArray:
    r"""Read exact, complete lifetimes as a plain array, in file order and with counts expanded.

    Parameters
    ----------
    $reading

    Returns
    -------
    ndarray
        It has no notes, so doubts about the reading are given as Python warnings.

    Raises
    ------
    DataError
        As ``read_data`` does, and where an array would lose censoring, intervals, ages at entry or a cutoff.

    Examples
    --------
    >>> read_sample(b"c(4, 1.5, 9, 2, 7)").tolist()
    [4.0, 1.5, 9.0, 2.0, 7.0]
    """
    return files.read_sample(**locals())


def read_covariates(
    path: Source,
    columns: str | Sequence[str],
    data: Data,
    *,
    sheet: str | int | None = None,
    skip_rows: int | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    r"""Read further columns of a table, on the rows that ``read_data`` kept, for ``check_model``.

    Parameters
    ----------
    path : path, bytes or open file
    columns : str or list of str
    data : Data
        What ``read_data`` made of the same file.
    sheet, skip_rows, decimal, header, delimiter, encoding
        As they were given to ``read_data``.

    Returns
    -------
    DataFrame
        Numbers as floats, the rest as text, and NaN where a cell is missing.

    Examples
    --------
    >>> table = b"hours;load\n12;0,5\nNA;1\n30;2,5"
    >>> read_covariates(table, "load", read_data(table, "hours")).load.tolist()
    [0.5, 2.5]
    """
    table = loading.load_table(
        path, sheet=sheet, skip_rows=skip_rows, decimal=decimal, header=header, delimiter=delimiter, encoding=encoding
    )
    return covariates.read_covariates(table, columns, data)
