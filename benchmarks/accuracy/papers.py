"""Every table and figure of the five papers, at the paper's own number of replications."""

import time

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import paper_tables, reproduce

LEAST_SHARE = 0.97


def _counts(paper: str, item: str) -> list[float]:
    start = time.process_time()
    agrees = reproduce(paper, item).cells.agrees
    return [len(agrees), int(agrees.count()), int(agrees.sum()), time.process_time() - start]


def study() -> tuple[str, list[str]]:
    rows, counts = [], []
    for item in paper_tables().to_dict("records"):
        cells, trusted, agree, seconds = piece(
            f"papers {item['paper']} {item['item']}", _counts, item["paper"], item["item"]
        )
        share = points(agree / trusted) if trusted else ""
        rows.append(
            [f"`{item['paper']}`", item["title"], f"{item['replications']:,}", cells, trusted, share, f"{seconds:.1f}"]
        )
        counts.append([cells, trusted, agree, seconds])
    cells, trusted, agree, seconds = map(sum, zip(*counts, strict=True))
    rows.append(["All", "", "", f"{cells:,}", f"{trusted:,}", points(agree / trusted), f"{seconds:.0f}"])
    missed = [f"only {agree} of {trusted} trusted cells agree"] * (agree < LEAST_SHARE * trusted)
    return markdown(["Paper", "Item", "Replications", "Cells", "Trusted", "Agree, %", "Seconds"], rows), missed
