"""The alternatives as a user meets them outside a study: their list, and one sample from any of them."""

from typing import Any

import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.checks import check_count, check_size
from expgof.core.seeds import stream
from expgof.studies.alternatives import parse_alternatives, spelling
from expgof.studies.families import FAMILIES


def alternatives_table() -> pd.DataFrame:
    rows = [(spelling(name), family.title, family.range if family.symbols else "") for name, family in FAMILIES.items()]
    return pd.DataFrame(rows, columns=["alternative", "title", "range"])


def drawn_lives(alternative: Any, n: int, seed: int) -> FloatArray:
    (law,), n = parse_alternatives([alternative]), check_size(n)
    return floats(law.sample(stream(check_count("seed", seed, 0), "drawn", law.key, n), (1, n))[0])
