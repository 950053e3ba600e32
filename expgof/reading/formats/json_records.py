"""From JSON to a table: a list of records, one record a line, or an object of columns."""

import json
import re
from typing import Any

import pandas as pd

from expgof.core.errors import DataError
from expgof.reading.formats.frames import frame_table
from expgof.reading.formats.source import reporting_damage
from expgof.reading.limits import check_area, check_file_size, check_values
from expgof.reading.table import Table


def is_json(text: bytes) -> bool:
    return bool(re.match(rb'\s*(\[\s*)?\{\s*"', text[:4096]))


def read_json(text: bytes) -> Table:
    # Python's objects take several times the room of their text.
    check_file_size(len(text))
    check_values(text.count(b"{"), spare=1)
    with reporting_damage("JSON file"):
        try:
            found = json.loads(text)
        except json.JSONDecodeError:
            found = [json.loads(line) for line in text.splitlines() if line.strip()]
        return frame_table(_frame(found))


def _frame(found: Any) -> pd.DataFrame:
    if isinstance(found, list):
        if any(isinstance(value, dict) for value in found[0].values()):
            found = [dict(_flat(record)) for record in found]
        check_area(len(found), len(set().union(*found)), sum(map(len, found)))
        return pd.DataFrame(found)
    if {"columns", "data"} <= found.keys():
        return pd.DataFrame(found["data"], columns=found["columns"])
    lists = {name: value for name, value in found.items() if isinstance(value, list) and value}
    records = [name for name, value in lists.items() if isinstance(value[0], dict)]
    if len(records) == 1:
        return _frame(lists[records[0]])
    if not records and len({len(value) for value in lists.values()}) == 1:
        return pd.DataFrame(lists)
    if not lists and all(isinstance(value, dict) for value in found.values()):
        check_area(len(set().union(*found.values())), len(found), sum(map(len, found.values())))
        frame = pd.DataFrame(found)
        # Row numbers are keys, of the outer object or of the inner ones.
        return frame.T.infer_objects() if all(name.isdigit() for name in found) and len(found) > 1 else frame
    raise DataError.of("json_not_a_table")


def _flat(record: dict[str, Any], prefix: str = "") -> list[tuple[str, Any]]:
    return [
        pair
        for name, value in record.items()
        for pair in (_flat(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)])
    ]
