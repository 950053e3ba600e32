"""Results as CSV and Excel, in which text stays text."""

import io
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from expgof.core.notes import Note
from expgof.inference.analysis import Analysis
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.results import results_frame
from expgof.present.numbers import label
from expgof.present.terminal import printable
from expgof.statistics import COMBINED
from expgof.version import __version__

# A spreadsheet that splits at semicolons or tabs ignores our quotes, so a cell may also begin after any of those.
_FORMULA = re.compile(r"""(?:^|(?<=[\n;\t]))(?=[^\S\n\t]*(?:"[^\S\n\t]*)*[-=+@＝＋－＠])""")


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula. A leading apostrophe stops it."""
    return _FORMULA.sub("'", printable(re.sub(r"\r\n?", "\n", cell))) if isinstance(cell, str) else cell


def to_csv(table: pd.DataFrame) -> str:
    safe = table.rename(columns=_inert).apply(
        lambda column: column if column.dtype.kind in "iufb" else column.map(_inert)
    )
    return str(safe.to_csv(index=False, lineterminator="\n"))


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> Any:
    if text.startswith("<r>"):  # XlsxWriter would take it for its own markup, unless it comes in pieces
        return sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    return sheet.write_string(row, column, text, *style) if text else None


def to_excel(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="xlsxwriter") as writer:
        for name, table in sheets.items():
            sheet: Any = writer.book.add_worksheet(name)
            sheet.add_write_handler(str, _write_text)
            table.to_excel(writer, sheet_name=name, index=False, freeze_panes=(1, 0))
            sheet.autofit(700)
    return file.getvalue()


def results_table(result: Analysis | GroupAnalysis) -> pd.DataFrame:
    """Every test's row, the verdict first. Tests and groups that could not be run give their reason in ``note``."""
    if isinstance(result, Analysis):
        table = results_frame({COMBINED: result.verdict, **result.results}.values()).assign(note="")
        if result.adjusted_pvalue is not None:
            table.insert(7, "adjusted_pvalue", pd.Series([result.adjusted_pvalue]))
        skipped = [{"test": test, "note": reason} for test, reason in result.skipped.items()]
    else:
        parts = {str(group): results_table(analysis) for group, analysis in result.items()}
        table = pd.concat(parts, names=["group"]).reset_index("group")
        skipped = [{"group": str(group), "note": reason} for group, reason in result.skipped.items()]
    return pd.concat([table, pd.DataFrame(skipped)] if skipped else [table], ignore_index=True).astype({"n": "Int64"})


def check_table(check: ModelCheck) -> pd.DataFrame:
    """Every test's row: the verdict, the further tests of the residuals, and that of proportional hazards."""
    direct = [check.proportional_hazards] if check.proportional_hazards else []
    return results_frame([*{COMBINED: check.verdict, **check.results}.values(), *direct])


def _about(result: Analysis | GroupAnalysis) -> pd.DataFrame:
    first = result if isinstance(result, Analysis) else next(iter(result.values()))
    data = first.sample.data if isinstance(result, Analysis) else result.data
    rows: list[tuple[str, Any]] = [("file", data.source), ("column", data.column), ("unit", data.unit)]
    if isinstance(result, Analysis):
        rows += [("n", result.n), ("events", result.events), ("rate", result.rate), ("mean", result.mean)]
        rows += zip(("rate, lower", "rate, upper"), result.rate_interval, strict=True)
        rows += zip(("ages seen, from", "ages seen, to"), result.ages, strict=True)
        rows += [("largest gap, at least", result.closeness.low), ("largest gap, at most", result.closeness.high)]
        rows += [("note", Note("rate_and_mean_are_the_exponentials"))]
        rows += [*(("summary", text) for text in result.sentences), *(("note", text) for text in result.notes)]
    else:
        rows += [*(("summary", text) for text in result.sentences), *(("note", text) for text in data.notes)]
        rows += [("note", f"{group}: {text}") for group, analysis in result.items() for text in analysis.notes]
    return pd.DataFrame([*rows, ("seed", first.settings.seed), ("expgof", __version__)], columns=["item", "value"])


def _numbers_to_quote(result: Analysis | GroupAnalysis) -> pd.DataFrame:
    if isinstance(result, GroupAnalysis):
        parts = {str(group): _numbers_to_quote(analysis) for group, analysis in result.items()}
        return pd.concat(parts, names=["group"]).reset_index("group")
    rows = []
    if quoted := result.quoted:
        rows = [
            (label(one, quoted.naming), found.value, found.low, found.high, found.assumed, found.condition or "")
            for one, found in quoted.numbers.items()
        ]
    return pd.DataFrame(rows, columns=["number", "value", "low", "high", "assumed", "condition"])


def workbook(result: Analysis | GroupAnalysis) -> bytes:
    groups = (
        {"Groups": result.to_frame(), "Rate ratios": result.rate_ratios()} if isinstance(result, GroupAnalysis) else {}
    )
    return to_excel(
        {
            "Summary": _about(result),
            **groups,
            "Tests": results_table(result),
            "Numbers to quote": _numbers_to_quote(result),
        }
    )
