"""The released versions' numbers, on every kind of data."""

import json
import math
from pathlib import Path

import pytest

from tests.released import cases, surface

STORED = Path(__file__).parent / "stored"
NUMBERS_0_1 = json.loads((STORED / "0.1.0" / "surface.json").read_text())["numbers"]
NUMBERS_0_2 = json.loads((STORED / "0.2.0" / "numbers.json").read_text())


def same(was, now):
    if isinstance(was, float) and isinstance(now, float):
        return math.isclose(was, now, rel_tol=1e-5, abs_tol=1e-9)
    return was == now


@pytest.mark.parametrize("name", NUMBERS_0_1)
def test_numbers_of_0_1(name):
    assert surface.NUMBERS[name]() == pytest.approx(NUMBERS_0_1[name], rel=1e-5)


@pytest.mark.parametrize("name", NUMBERS_0_2)
def test_numbers_of_0_2(name):
    then, now = NUMBERS_0_2[name], cases.leaves(cases.CASES[name]())
    changed = {path: (was, now.get(path, "gone")) for path, was in then.items() if not same(was, now.get(path, "gone"))}
    assert changed == {}
