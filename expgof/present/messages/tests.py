"""Naming tests, running them, and where their p-values came from."""

from expgof.present.wording import define

define(
    list_of_tests="`expgof list` shows them all.",
    spec_not_text='A test is named by text such as "ad" or "baringhaus_henze:2.5", not by {given!r}.',
    no_parameter="{test:test} has no tuning parameter, so leave out the colon and what follows it.",
    no_bootstrap='Resampling makes ties, which {test:test} cannot bear. Use "{test}:auto".',
    bad_parameter=(
        'For {test:test}, {symbol} must be {range}, not "{given}". Or let the data choose it, with {rules:qor}.'
    ),
    parameter_too_large="For {test:test}, {symbol} must be {range} (n = {n}), not {given:g}.",
    test_too_slow="{test:test} is too slow beyond {largest:,} values, and this sample has {n:,}.",
    outlier_too_slow="With a = {a:g}, a value of {largest:,.0f} means makes this test too slow. Raise a.",
)
