"""How a test is named: "za", "baringhaus_henze:2.5", "baringhaus_henze:auto" or "combined".

A further colon gives the user's own grid, as in "henze:auto:0.1,1,10", or a bandwidth, as in "smuts_t:1:h=0.3".
"""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError, unknown_name
from expgof.core.notes import Note
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import ALIASES, CATALOGUE, TESTS, Entry, Tail
from expgof.statistics.custom import CustomStatistic, CustomTest

COMBINED = "combined"
COMBINED_PARTS = TESTS[COMBINED].parts
DEFAULT_TESTS = ("ks", "cvm", "ad", "za", "baringhaus_henze", "epps_pulley", "gini", "cox_oakes")
MOST_ON_GRID = 200
BANDWIDTHS = 0.001, 100.0
"""In means. Outside them the estimate is one spike a value, or flat."""


@dataclass(frozen=True)
class Fixed:
    """A statistic with its parameter settled: a function of a batch."""

    name: str
    value: float | None = None
    bandwidth: float | None = None
    custom: CustomStatistic | None = None

    @property
    def entry(self) -> Entry:
        return self.custom.entry if self.custom else CATALOGUE[self.name]

    def key(self, n: int) -> Hashable:
        """Equal only for statistics that agree on every sample of n, in this call or a later one."""
        return self.custom.digest(n) if self.custom else self

    def __str__(self) -> str:
        text = self.name if self.value is None else f"{self.name}:{self.value:g}"
        return text if self.bandwidth is None else f"{text}:h={self.bandwidth:g}"

    def __call__(self, sample: Batch) -> FloatArray:
        function, arguments = self.entry.function, [v for v in (self.value, self.bandwidth) if v is not None]
        assert function is not None
        # Zeros and ties make some statistics infinite. Callers look at the result.
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return sample.shared(self, lambda: function(sample, *arguments))

    def seconds(self, n: int) -> float:
        """A rough time for one sample."""
        calling = self.custom.seconds_a_sample if self.custom else 0
        return calling + self.entry.cost * 1e-9 * n * (n / 2 if self.entry.pairwise else 1)


@dataclass(frozen=True)
class Spec:
    text: str
    """As the user gave it."""
    name: str
    value: float | None = None
    choice: Literal["auto", "bootstrap"] | None = None
    grid: tuple[float, ...] | None = None
    """To choose from, in place of the parameter's own."""
    bandwidth: float | None = None
    custom: CustomStatistic | None = field(default=None, compare=False)
    """Of a ``CustomTest``, which is then both the text and the name, so that either can be parsed again."""

    @property
    def entry(self) -> Entry:
        return self.custom.entry if self.custom else TESTS[self.name]

    @property
    def is_fixed(self) -> bool:
        return not self.entry.parts and self.choice is None

    @property
    def tail(self) -> Tail:
        return self.entry.tail

    @property
    def title(self) -> str:
        return self.entry.title

    @property
    def key(self) -> tuple[object, ...]:
        """The same however the test was spelt."""
        options = (self.grid, self.bandwidth) if self.grid or self.bandwidth else ()
        return self.name, self.value, self.choice, *options

    def parts(self, n: int) -> tuple[Fixed, ...]:
        """The statistics to compute on a sample of n: one, the three of ``combined``, or a grid to choose from."""
        if self.entry.parts:
            return tuple(parse_spec(part).parts(n)[0] for part in self.entry.parts)
        largest, parameter = self.entry.max_n, self.entry.parameter
        if largest is not None and n > largest:
            raise DataError.of("test_too_slow", test=self.text, largest=largest, n=n)
        if parameter is None:
            return (Fixed(str(self.name), custom=self.custom),)
        if self.choice:
            values = self.grid or parameter.grid(n)
        else:
            values = (parameter.default(n) if self.value is None else self.value,)
        for value in values:
            if not parameter.allows(value, n):
                raise DataError.of(
                    "parameter_too_large",
                    test=self.name,
                    symbol=parameter.symbol,
                    range=parameter.range,
                    n=n,
                    given=value,
                )
        return tuple(Fixed(self.name, value, bandwidth=self.bandwidth) for value in values)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _parameter_value(name: str, text: str) -> float:
    parameter, value = TESTS[name].parameter, _number(text)
    assert parameter is not None
    if not math.isfinite(value) or not parameter.allows(value, math.inf):
        rules = ("auto", "bootstrap") if parameter.bootstrap else ("auto",)
        raise DataError.of(
            "bad_parameter", test=name, symbol=parameter.symbol, range=parameter.range, given=text, rules=rules
        )
    return value


def _with_option(spec: Spec, option: str) -> Spec:
    key, equals, width = (part.strip() for part in option.partition("="))
    if not equals and spec.choice and spec.grid is None:
        grid = tuple(sorted({_parameter_value(spec.name, word.strip()) for word in option.split(",")}))
        if not 2 <= len(grid) <= MOST_ON_GRID:
            raise DataError.of("bad_grid", "grid", given=option, most=MOST_ON_GRID)
        return replace(spec, grid=grid)
    if key == "h" and spec.name == "smuts_t" and spec.bandwidth is None:
        if not BANDWIDTHS[0] <= _number(width) <= BANDWIDTHS[1]:
            raise DataError.of("bad_bandwidth", given=width, least=BANDWIDTHS[0], most=BANDWIDTHS[1])
        return replace(spec, bandwidth=float(width))
    raise DataError.of("bad_spec_option", given=spec.text, option=option)


def parse_spec(text: str) -> Spec:
    if isinstance(text, CustomTest):
        return Spec(text, text, custom=CustomStatistic(text))
    if not isinstance(text, str):
        raise DataError.of("spec_not_text", given=text)
    name, colon, argument = (part.strip() for part in text.lower().partition(":"))
    if (name := ALIASES.get(name, name)) not in TESTS:
        titles = {key: entry.title for key, entry in TESTS.items()}
        raise unknown_name("test", name, [*TESTS, *ALIASES], Note("list_of_tests"), titles)
    if not colon:
        return Spec(text, name)
    parameter = TESTS[name].parameter
    if parameter is None:
        raise DataError.of("no_parameter", test=name, given=text)
    argument, *options = (part.strip() for part in argument.split(":"))
    if argument == "auto":
        spec = Spec(text, name, choice="auto")
    elif argument == "bootstrap":
        if not parameter.bootstrap:
            raise DataError.of("no_bootstrap", test=name)
        spec = Spec(text, name, choice="bootstrap")
    elif "=" in argument:
        spec = _with_option(Spec(text, name), argument)
    else:
        spec = Spec(text, name, _parameter_value(name, argument))
    for option in options:
        spec = _with_option(spec, option)
    return spec


def parse_specs(tests: str | Iterable[str] | None) -> list[Spec]:
    """None is the default list, and "all" is every test. Repeats are dropped."""
    if tests is None:
        tests = DEFAULT_TESTS
    texts: list[str] = []
    for text in tests if isinstance(tests, Iterable) and not isinstance(tests, str) else [tests]:
        texts.extend(CATALOGUE if isinstance(text, str) and text.strip().lower() == "all" else [text])
    specs: dict[str, Spec] = {}
    for spec in dict.fromkeys(parse_spec(text) for text in texts):
        given, count = spec.text, 1
        while isinstance(given, CustomTest) and str(spec.text) in specs:  # another function has its name
            count += 1
            spec = parse_spec(given.renamed(f"{given} #{count}"))
        specs[str(spec.text)] = spec
    return list(specs.values())


VERDICT = parse_spec(COMBINED)
