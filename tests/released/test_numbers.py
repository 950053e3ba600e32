"""The released versions' numbers, on every kind of data."""

import json
import math
from pathlib import Path

import pytest

from tests.released import cases, surface
from tests.released.corrections import is_corrected

STORED = Path(__file__).parent / "stored"
NUMBERS_0_1 = json.loads((STORED / "0.1.0" / "surface.json").read_text(encoding="utf-8"))["numbers"]
NUMBERS_0_2 = json.loads((STORED / "0.2.0" / "numbers.json").read_text(encoding="utf-8"))


def tolerance(name, path, then):
    """Simulations take some logs in single precision, whose last digits differ from one processor to another."""
    simulated = name == "studies" or then.get(f"{path.rpartition('/')[0]}/method") == "simulation"
    return 3e-4 if simulated else 1e-5


def same(was, now, within):
    if isinstance(was, float) and isinstance(now, float):
        return math.isclose(was, now, rel_tol=within, abs_tol=1e-9)
    return was == now


@pytest.mark.parametrize("name", NUMBERS_0_1)
def test_numbers_of_0_1(name):
    assert surface.NUMBERS[name]() == pytest.approx(NUMBERS_0_1[name], rel=1e-5)


@pytest.mark.parametrize("name", NUMBERS_0_2)
def test_numbers_of_0_2(name):
    then, now = NUMBERS_0_2[name], cases.leaves(cases.CASES[name]())
    pairs = {path: (was, now.get(path, "gone")) for path, was in then.items()}
    changed = {path: pair for path, pair in pairs.items() if not same(*pair, tolerance(name, path, then))}
    assert {path: pair for path, pair in changed.items() if not is_corrected(name, path, *pair)} == {}
