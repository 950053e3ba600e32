"""A paper's figure, and a recomputed table as a page of its own."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from expgof.figures.margins import margins
from expgof.figures.style import BLUE, GREY, RED, Figure, colour, figure, line, plain, points
from expgof.present.reproductions import PaperLayout
from expgof.statistics import parse_spec
from expgof.version import __version__


def power_against_gamma(cells: pd.DataFrame) -> Figure:
    """Figures 1 and 2 of Allison et al. (2017): the recomputed powers as lines, and the printed ones as rings."""
    parameter, traces = parse_spec(cells.test.iloc[0]).entry.parameter, []
    assert parameter is not None
    for i, (label, rows) in enumerate(cells.groupby("row", sort=False)):
        gammas = rows.column.astype(float)
        together: dict[str, Any] = {"legendgroup": label, "hovertemplate": "γ = %{x}: %{y:.1%}"}
        traces.append(line(gammas, rows.recomputed, str(label), colour(i), **together))
        traces.append(points(gammas, rows.published, "", colour(i), "circle-open", **together))
    traces.append(points([None], [None], "Printed", GREY, "circle-open"))
    traces.append(line([parameter.default(20)] * 2, [0, 1], "Compromise γ", GREY, "dash", hoverinfo="skip"))
    return figure(traces, "γ", "Power", yaxis={"tickformat": ".0%", "range": [-0.03, 1.03]})


def agreement_plot(cells: pd.DataFrame) -> Figure:
    """Each number of a table: the recomputed one less the printed one, against the printed one. Those whose print
    cannot be trusted are left out. A table of powers is in %."""
    cells = cells.dropna(subset=["published", "recomputed", "agrees"])
    are_powers = "alternative" in cells and cells.alternative.notna().all() and cells.published.between(0, 1).all()
    scale, unit, gap_unit = (100, " (%)", " (points)") if are_powers else (1, "", "")
    printed, gaps = scale * cells.published, scale * (cells.recomputed - cells.published)
    hover = "%{text}: printed %{x:.4~g}, here %{customdata:.4~g}"
    traces = [line([printed.min(), printed.max()], [0, 0], "Equal", GREY, "dash")]
    for agrees, name, color, symbol in ((True, "Agrees", BLUE, "circle"), (False, "Differs", RED, "diamond")):
        if len(rows := cells[cells.agrees == agrees]):
            text = [plain(f"{row}, {column}") for row, column in zip(rows.row, rows.column, strict=True)]
            more: dict[str, Any] = {"text": text, "customdata": scale * rows.recomputed, "hovertemplate": hover}
            traces.append(
                points(printed[rows.index], gaps[rows.index], name, color, symbol, 0 if agrees else 12, **more)
            )
    return figure(traces, f"Printed{unit}", f"Recomputed − printed{gap_unit}", height=340, margin=margins())


def reproduction_page(title: str, summary: str, layout: PaperLayout, notes: Sequence[str], drawn: Figure | None) -> str:
    table = layout.starred().reset_index()
    marks = [[False] * layout.entries.index.nlevels + row for row in layout.disagrees.to_numpy().tolist()]
    templates = Environment(loader=PackageLoader("expgof.figures", "."), autoescape=True)
    return templates.get_template("reproduction.html").render(
        title=title,
        summary=summary,
        headings=list(table.columns),
        labels=layout.entries.index.nlevels,
        rows=[zip(*row, strict=True) for row in zip(table.to_numpy().tolist(), marks, strict=True)],
        notes=notes,
        # Plotly's JSON escapes "<", so no label can close the script element.
        plot=drawn and Markup(drawn.to_json()),
        plotly=drawn and Markup(get_plotlyjs()),
        version=__version__,
    )
