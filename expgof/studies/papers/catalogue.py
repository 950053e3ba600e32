"""Every item of every paper, by name."""

from functools import cache

import pandas as pd

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.statistics.catalogue import PAPERS
from expgof.studies.papers import allison, khalili, madukaife, munir, smuts
from expgof.studies.papers.item import Item

_ITEMS = {
    "munir": munir.items,
    "smuts": smuts.items,
    "madukaife": madukaife.items,
    "allison": allison.items,
    "khalili": khalili.items,
}
PAPER_TITLES = {paper: PAPERS[paper] for paper in _ITEMS}


def check_paper(paper: object) -> str:
    if (name := str(paper).strip().lower()) not in _ITEMS:
        raise DataError.of("unknown_paper", "paper", given=paper, papers=list(_ITEMS))
    return name


@cache
def items_of(paper: str) -> dict[str, Item]:
    return {item.name: item for item in _ITEMS[paper]()}


def find_item(paper: str, item: object) -> Item:
    """ "Table 4" is taken for "table4"."""
    items = items_of(paper)
    if (name := "".join(str(item).lower().split())) not in items:
        raise DataError.of("unknown_item", "item", paper=PAPERS[paper], given=item, items=list(items))
    return items[name]


def title_of(item: Item) -> Note:
    kind = item.name.rstrip("0123456789")
    return Note("item_title", kind=kind.capitalize(), number=item.name.removeprefix(kind), subject=item.subject)


@cache
def listing(paper: str) -> pd.DataFrame:
    """It is shared, so leave it unchanged."""
    rows = [
        (paper, item.name, str(title_of(item)), item.seconds(item.replications), item.replications, item.quick)
        for item in items_of(paper).values()
    ]
    return pd.DataFrame(rows, columns=["paper", "item", "title", "seconds", "replications", "quick"])
