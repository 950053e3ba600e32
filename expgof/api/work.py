"""How long a call will take. A long function states its arguments once, for both the estimate and the run."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, ParamSpec, TypeVar, get_args

from expgof.core.errors import DataError

Arguments = ParamSpec("Arguments")
T = TypeVar("T")


@dataclass(frozen=True)
class Work(Generic[T]):
    """A call whose arguments have been checked, and whose simulations have not begun."""

    run: Callable[[], T]
    seconds: Callable[[], float]
    """A rough time for ``run``, on one core."""


_PLANS: dict[object, Callable[..., Work[Any]]] = {}
"""From each long public function to the one that plans its work."""


def long_call(plan: Callable[Arguments, Work[T]]) -> Callable[Arguments, T]:
    """The public function, which plans the work and runs it. ``estimate_seconds`` only plans it."""

    @functools.wraps(plan)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> T:
        return plan(*arguments, **keywords).run()

    (result,) = get_args(plan.__annotations__["return"])
    call.__annotations__ = {**plan.__annotations__, "return": result}
    call.__signature__ = inspect.signature(plan).replace(return_annotation=result)  # type: ignore[attr-defined]
    _PLANS[call] = plan
    return call


def estimate_seconds(call: functools.partial[Any]) -> float:
    """Say roughly how long a call would simulate for on one core, without making it.

    It is meant for telling a second from a minute and from a day. It leaves out the reading and preparing of data, and
    assumes that no simulation is cached. A call that needs no simulation may get 0.

    Parameters
    ----------
    call : functools.partial
        Any function of expgof that takes ``progress``, with its arguments. Give it data from ``prepare``, or else
        they are prepared once for the estimate and again for the call.

    Returns
    -------
    float

    Raises
    ------
    DataError
        For the bad arguments that the call itself would refuse before it starts.

    Examples
    --------
    >>> from functools import partial
    >>> from expgof import power
    >>> study = partial(power, "ad", "weibull:1.5", 50, n_resamples=1000)
    >>> estimate_seconds(study) < 5 < estimate_seconds(partial(study, n_resamples=10_000_000))
    True
    >>> study().power.item() > 0.8
    True
    """
    if not isinstance(call, functools.partial) or call.func not in _PLANS:
        raise DataError.of("not_a_long_call", "call")
    return float(_PLANS[call.func](*call.args, **call.keywords).seconds())
