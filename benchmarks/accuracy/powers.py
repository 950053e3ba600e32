"""The papers' published powers, and the ranking of every test."""

from typing import Any

import pandas as pd

from benchmarks.accuracy.pieces import FOLDER, piece
from benchmarks.tables import markdown, points
from expgof import power, preset_power
from expgof.statistics import COMBINED
from expgof.studies.alternatives import built_in
from expgof.studies.power import ranking
from expgof.studies.presets import ALLISON_ALTERNATIVES, OTHER_ALTERNATIVES, PRESETS

KEYS = ["test", "alternative", "n", "alpha", "threshold"]


def _recomputed(name: str) -> list[dict[Any, Any]]:
    paper = PRESETS[name]
    cells = paper.cells.dropna(subset="recomputed")
    cells = cells.merge(preset_power(name, n_resamples=10_000).drop(columns="published"), on=KEYS, how="left")
    return cells[["power", "recomputed", "published"]].to_dict("records")


def published_study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for name, paper in PRESETS.items():
        if paper.source and name not in ("allison_whole", "allison_tuned"):
            cells = pd.DataFrame(piece(f"published {name}", _recomputed, name))
            gap, printed = (cells.power - cells.recomputed).abs(), (cells.power - cells.published).abs()
            rows.append([paper.title, len(cells), int((printed <= 0.03).sum()), points(gap.max())])
            if off := int((~(gap <= 0.035)).sum()):
                missed.append(f"{off} cells of {name} are more than 3.5 points from the reference")
    return markdown(["Study", "Cells", "Within 3 points of the paper", "Largest gap from the reference"], rows), missed


def ranking_study() -> tuple[str, list[str]]:
    alternatives = (*ALLISON_ALTERNATIVES, *OTHER_ALTERNATIVES)
    table = power([COMBINED, "all"], alternatives, [20, 50, 100], n_resamples=2_000, checkpoint=FOLDER / "ranking")
    overall = ranking(table)
    overall["place"] = overall.worst_shortfall.rank(method="min").astype(int)
    others = table[table.alternative.isin(OTHER_ALTERNATIVES)].groupby("test").power.mean()
    allison = table[table.alternative.isin(ALLISON_ALTERNATIVES)].groupby("test").power.mean()
    rows = [
        [
            *(
                i,
                f"`{row['test']}`",
                points(row["mean_power"]),
                points(allison[row["test"]]),
                points(others[row["test"]]),
            ),
            *(points(row["worst_shortfall"], 0), row["place"], f"`{row['worst_against']}`"),
        ]
        for i, row in enumerate(overall.to_dict("records"), 1)
    ]
    header = ["Rank", "Test", "Mean power", "Allison's 40", "Other 12", "Worst shortfall", "Its rank", "Against"]
    table["shape"] = table.alternative.map(lambda name: built_in(name).hazard_shape)
    means = table.groupby(["shape", "test"]).power.mean()
    best = [
        [
            shape,
            ", ".join(f"`{t}` {points(p, 0)}" for t, p in means[shape].nlargest(3).items()),
            points(means[shape][COMBINED], 0),
        ]
        for shape in table["shape"].unique()
    ]
    return f"{markdown(['Hazard', 'Most powerful', '`combined`'], best)}\n\n{markdown(header, rows)}", []
