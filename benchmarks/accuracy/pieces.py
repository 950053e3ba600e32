"""A study's finished pieces, kept under build/ so that an interrupted run can resume."""

import json
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

FOLDER = Path("build/accuracy")


def piece(name: str, compute: Callable[..., Any], *arguments: Any) -> Any:
    """The result must be something that JSON can hold."""
    path = FOLDER / f"{re.sub(r'[^A-Za-z0-9.]+', '-', name)}.json"
    if not path.exists():
        result = json.dumps(compute(*arguments))
        FOLDER.mkdir(parents=True, exist_ok=True)
        path.write_text(result, encoding="utf-8")
        print(f"finished: {name}", file=sys.stderr, flush=True)
    return json.loads(path.read_text(encoding="utf-8"))
