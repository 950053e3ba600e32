"""A statistic of the user's own. It is never registered: the spec carries it."""

import hashlib
import inspect
import pickle
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any, Self

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.checks import check_choice
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.seeds import stream
from expgof.core.user_code import packed, state_digest
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import ALIASES, TESTS, Entry, Tail

FAILED = "custom_test_failed"
"""The code of every error that lies with the function, and not with the data."""

_TAILS: dict[str, Tail] = {"upper": "upper", "lower": "lower", "two-sided": "both"}
_NANOSECONDS_A_VALUE, _SECONDS_A_CALL = 15, 1.5e-5
"""Rough costs, of a few NumPy operations. They only scale progress and the estimate of a study's time."""
_TRIAL_ROWS, _TRIAL_VALUES = 16, 20_000
"""The trial samples of one size: so many, or fewer where they would hold more values than this."""


class CustomTest(str):
    """A test made by ``custom_test``. As a ``str`` it is its name, under which results and tables list it.

    Attributes
    ----------
    function : callable
    tail : {"upper", "lower", "two-sided"}
    """

    function: Callable[..., Any]
    tail: str
    _token: str

    def __new__(cls, name: str, function: Callable[..., Any], tail: str, token: str) -> Self:
        test = super().__new__(cls, name)
        test.function, test.tail, test._token = function, tail, token
        return test

    @classmethod
    def of(cls, function: Any, tail: str, name: str | None) -> Self:
        if not callable(function):
            raise DataError.of("custom_test_not_a_function", "function", given=function)
        if name is None:
            name = own if (own := str(getattr(function, "__name__", ""))).isidentifier() else "custom"
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise DataError.of("bad_custom_name", "name", given=name)
        if name.lower().partition(":")[0].strip() in (*TESTS, *ALIASES, "all"):
            name = f"custom {name}"  # or a table would give it the built-in test's title
        return cls(name, function, check_choice("tail", tail, tuple(_TAILS)), uuid.uuid4().hex)

    def renamed(self, name: str) -> Self:
        return type(self)(name, self.function, self.tail, self._token)

    def __eq__(self, other: object) -> bool:
        """It equals its name, but no other function of that name."""
        same_text = str.__eq__(self, other)
        return same_text and self._token == other._token if isinstance(other, CustomTest) else same_text

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), _Packed.of(self), self.tail, self._token)


class _Packed:
    """A function on its travels. It is unpacked at its first call, since a failure on arrival would kill a worker."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name, self.content = name, content

    @classmethod
    def of(cls, test: CustomTest) -> "_Packed":
        if isinstance(test.function, cls):
            return test.function
        try:
            return cls(str(test), packed(test.function))
        except Exception as error:  # each object refuses in its own way
            raise _failure(test, Note("custom_not_portable", reason=repr(error))) from error

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.name, self.content)

    @cached_property
    def unpacked(self) -> Any:
        try:
            return pickle.loads(self.content)
        except Exception as error:
            raise _failure(self.name, Note("custom_not_portable", reason=repr(error))) from error

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.unpacked(*arguments, **keywords)


def _failure(test: str, why: Note, sample: FloatArray | None = None) -> DataError:
    return DataError.of(FAILED, test=str(test), why=why, sample=None if sample is None else sample.copy())


def _takes_axis(function: Callable[..., Any]) -> bool:
    try:
        axis = inspect.signature(function).parameters.get("axis")
    except (TypeError, ValueError):  # some built-in functions have no signature
        return False
    return axis is not None and axis.kind in (axis.POSITIONAL_OR_KEYWORD, axis.KEYWORD_ONLY)


def _real_numbers(returned: Any) -> FloatArray | None:
    try:
        values = np.ma.asarray(returned) if isinstance(returned, np.ma.MaskedArray) else np.asarray(returned)
    except (TypeError, ValueError):
        return None
    return floats(np.ma.filled(values.astype(float), np.nan)) if values.dtype.kind in "biuf" else None


class CustomStatistic:
    """A custom test's function for the length of one call of ours, in which it is taken not to change."""

    def __init__(self, test: CustomTest) -> None:
        self.test = test
        self._digests: dict[int, str] = {}
        self._rows_checked: set[int] = set()
        self._expected: dict[int, FloatArray] = {}
        """On a worker: what the function gave for the trial samples of each size, in the process that sent it."""
        self._trials: dict[int, FloatArray] = {}

    @cached_property
    def entry(self) -> Entry:
        name, tail = str(self.test), _TAILS[self.test.tail]
        words = {"title": name, "family": "Custom", "formula": "", "source": "the user's own function", "detects": ""}
        return Entry(name=name, function=self, tail=tail, cost=_NANOSECONDS_A_VALUE, **words)  # type: ignore[arg-type]

    @cached_property
    def _function(self) -> Any:
        function = self.test.function
        return function.unpacked if isinstance(function, _Packed) else function

    @cached_property
    def _vectorised(self) -> bool:
        return _takes_axis(self._function)

    @property
    def seconds_a_sample(self) -> float:
        """Beyond the cost of its values."""
        return 0 if self._vectorised else _SECONDS_A_CALL

    # Its values. The function gets copies, since the other tests share the batch.

    def _called(self, given: FloatArray, sample: FloatArray, **keywords: int) -> Any:
        try:
            return self._function(given, **keywords)
        except Exception as error:
            why = Note("custom_raised", kind=type(error).__name__, reason=str(error))
            raise _failure(self.test, why, sample) from error

    def _checked(self, returned: Any, shape: tuple[int, ...], sample: FloatArray) -> FloatArray:
        if (values := _real_numbers(returned)) is None:
            raise _failure(self.test, Note("custom_not_a_number", kind=type(returned).__name__), sample)
        if values.shape != shape:
            raise _failure(self.test, Note("custom_wrong_shape", given=values.shape, asked=shape), sample)
        return values

    def _one_by_one(self, rows: FloatArray) -> FloatArray:
        values = np.empty(len(rows))
        for i, (copy, row) in enumerate(zip(rows.copy(), rows, strict=True)):
            value = self._called(copy, row)
            values[i] = value if isinstance(value, float) else self._checked(value, (), row)
        return values

    def _all_at_once(self, rows: FloatArray) -> FloatArray:
        try:
            returned = self._called(rows.copy(), rows[0], axis=-1)
        except DataError:
            for row in rows if len(rows) > 1 else ():  # to name the sample at fault
                self._all_at_once(row[None])
            raise
        return self._checked(returned, (len(rows),), rows[0])

    def _values(self, rows: FloatArray) -> FloatArray:
        return self._all_at_once(rows) if self._vectorised else self._one_by_one(rows)

    def _check_rows_apart(self, rows: FloatArray, values: FloatArray) -> None:
        """A forgotten ``axis`` mixes the samples. The data come alone, so their null would be another statistic's."""
        slack = 1e-4 * np.std(values[np.isfinite(values)]) + 1e-12  # single precision must pass
        for i in (0, len(rows) - 1):
            alone = self._all_at_once(rows[i][None])[0]
            if not np.isclose(alone, values[i], rtol=1e-5, atol=slack):
                raise _failure(self.test, Note("custom_mixes_samples", alone=alone, together=values[i]), rows[i])
        self._rows_checked.add(rows.shape[1])

    def __call__(self, sample: Batch) -> FloatArray:
        for n, expected in list(self._expected.items()):
            if not np.allclose(self._trial(n), expected, rtol=1e-5, atol=1e-9, equal_nan=True):
                raise _failure(self.test, Note("custom_differs_on_worker"))
            self._expected.pop(n, None)
        values = self._values(rows := sample.scaled)
        for i in np.flatnonzero(~np.isfinite(values)):
            # Ties and zeros make some built-in statistics infinite too, and the caller then allows for rounding.
            if np.isnan(values[i]) or sample.steps[i].min() > 0:
                raise _failure(self.test, Note("custom_not_finite", value=float(values[i])), rows[i])
        if self._vectorised and sample.rows > 1 and sample.n not in self._rows_checked:
            self._check_rows_apart(rows, values)
        return values

    # What it is known by.

    def _trial(self, n: int) -> FloatArray:
        """Its values on fixed samples of n, from light tails to heavy ones; NaN for any that it cannot take."""
        if n not in self._trials:
            shapes = np.geomspace(0.4, 2.5, min(max(_TRIAL_VALUES // n, 2), _TRIAL_ROWS))[:, None]
            rows = Batch.of(stream(0, "custom test", n).weibull(shapes, (len(shapes), n))).scaled
            values = np.full(len(rows), np.nan)
            for i, row in enumerate(rows):
                with np.errstate(all="ignore"), suppress(DataError):
                    values[i] = self._values(row[None])[0]
            self._trials[n] = values
        return self._trials[n]

    @cached_property
    def _state(self) -> str | None:
        return state_digest(self._function)

    @property
    def is_recognisable(self) -> bool:
        """Whether a later call can tell that it has the same function."""
        return self._state is not None

    def digest(self, n: int) -> str:
        """Names its simulations and checkpoints: by the function's code and all that this refers to, and by its trial
        values, which show a change in a file or a library. If its state cannot be read, no other call shares it."""
        if n not in self._digests:
            state = self._state or uuid.uuid4().hex
            text = " ".join([state, self.test.tail, *(f"{value:.10g}" for value in self._trial(n))])
            self._digests[n] = hashlib.sha256(text.encode()).hexdigest()[:32]
        return self._digests[n]

    @cached_property
    def _traveller(self) -> CustomTest:
        return CustomTest(str(self.test), _Packed.of(self.test), self.test.tail, self.test._token)

    def prepare_to_send(self, sizes: list[int]) -> None:
        """Raises here if it cannot travel, and settles what the workers will check their copies against."""
        for n in sizes:
            self.digest(n)
        pickle.dumps(self._traveller)

    def __reduce__(self) -> tuple[Any, ...]:
        known = {"_digests": dict(self._digests), "_expected": dict(self._expected or self._trials)}
        return type(self), (self._traveller,), known
