"""What people see in place of a spec."""

from expgof.core.display import join_words
from expgof.core.errors import DataError
from expgof.statistics.specs import parse_spec
from expgof.studies.alternatives import built_in

ESTIMATOR_TITLES = {"median": "Median regression", "ols": "Least squares", "gls": "Weighted least squares"}
_OTHER_TESTS = {"proportional_hazards": "Proportional hazards"}
_CHOSEN = {"auto": "chosen by smallest p-value", "bootstrap": "chosen by bootstrap"}


def test_title(spec: str, *, with_default: bool = True) -> str:
    """A test's title, with its parameter. What is no spec stays as it is.

    >>> test_title("baringhaus_henze"), test_title("baringhaus_henze", with_default=False)
    ('Baringhaus–Henze, γ = 1', 'Baringhaus–Henze')
    >>> test_title("henze_meintanis:bootstrap")
    'Henze–Meintanis, γ chosen by bootstrap'
    """
    try:
        parsed = parse_spec(spec)
    except DataError:
        return _OTHER_TESTS.get(spec, spec)
    parameter = parsed.entry.parameter
    if parameter is None:
        return parsed.title
    width = f", bandwidth {parsed.bandwidth:g}" if parsed.bandwidth else ""
    if parsed.choice:
        among = f" from {join_words([f'{value:g}' for value in parsed.grid])}" if parsed.grid else ""
        return f"{parsed.title}, {parameter.symbol} {_CHOSEN[parsed.choice]}{among}{width}"
    value = parsed.value
    # A default that moves with the sample size has no one value to show.
    if value is None and with_default and parameter.default(10) == parameter.default(10_000):
        value = parameter.default(10)
    return (parsed.title if value is None else f"{parsed.title}, {parameter.symbol} = {value:g}") + width


test_title.__test__ = False  # type: ignore[attr-defined]  # pytest would collect it by its name


def alternative_title(spec: str) -> str:
    """An alternative's title, with its parameters. A label of the user's own stays as it is.

    >>> alternative_title("weibull:1.5")
    'Weibull, shape 1.5'
    """
    try:
        return built_in(spec).title
    except DataError:
        return spec
