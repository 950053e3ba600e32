"""Naming tests, running them, and where their p-values came from."""

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

define(
    list_of_tests="`expgof list` shows them all.",
    spec_not_text=lambda v: (
        'A test is named by text such as "ad" or "baringhaus_henze:2.5", not by {given!r}.'
        + " To test with a function of your own, pass custom_test(function)." * callable(v["given"])
    ),
    no_parameter="{test:test} has no tuning parameter, so leave out the colon and what follows it.",
    no_bootstrap='Resampling makes ties, which {test:test} cannot bear. Use "{test}:auto".',
    bad_parameter=(
        'For {test:test}, {symbol} must be {range}, not "{given}". Or let the data choose it, with {rules:qor}.'
    ),
    parameter_too_large="For {test:test}, {symbol} must be {range} (n = {n}), not {given:g}.",
    bad_grid="A grid is from 2 to {most} different numbers with commas between them, such as 0.1,1,10, not {given:q}.",
    bad_bandwidth="The bandwidth h is a share of the mean, from {least:g} to {most:g}, not {given:q}.",
    bad_spec_option="In {given:q}, {option:q} has no meaning. A grid follows auto or bootstrap, as in "
    '"henze:auto:0.1,1,10". Only smuts_t has a bandwidth, as in "smuts_t:1:h=0.3".',
    test_too_slow="{test:test} is too slow beyond {largest:,} values, and this sample has {n:,}.",
    outlier_too_slow="With a = {a:g}, a value of {largest:,.0f} means makes this test too slow. Raise a.",
)

define(
    test="{test:test}",
    about_tests=lambda v: (
        ("The named tests were skipped. {note}" if v["skipped"] else "{note}")
        if v["all"]
        else ("Skipped: {tests:and}. {note}" if v["skipped"] else "{tests:and}: {note}")
    ),
    one_result=lambda v: (
        "{test:test}: the null hypothesis is "
        + {"reject": "rejected", "compatible": "not rejected", "undecided": "neither rejected nor cleared"}[
            v["decision"]
        ]
        + " at the {alpha:pct} level"
    ),
    infinite_statistic=lambda v: (
        ("A zero makes" if v["zero"] else "Tied values make")
        + " the statistic of {test:test} infinite. If the values are rounded, give the step with {@resolution}."
    ),
    ties_allowed_for=lambda v: (
        ("Zeros" if v["zero"] else "Ties") + " make {test:test} infinite, so rounding was allowed for in this test."
    ),
    no_table="No table covers {test:test} at n = {n:,} and level {alpha:g}. Tables hold default parameters, up to "
    "n = 5,000 for most tests, and levels from 0.001 (0.005 beyond 5,000). {@method=auto} simulates the rest.",
    bootstrap_too_slow="{test:test} would take about {seconds:time} at n = {n:,}. Use {other:test}, which is as "
    "powerful and far quicker, or lower {@n_resamples} or {@n_bootstrap}.",
    cannot_reject=lambda v: (
        "No p-value below {floor:.2g} is resolved, so this test cannot reject. "
        + ("Raise {@n_resamples}." if v["simulated"] else "Raise {@alpha}.")
    ),
    level_not_resolved=lambda v: (
        "The smallest level resolved is {floor:.2g}, and {alpha:g} is below it."
        + (" Raise {@n_resamples}, the number of replications." if v["simulated"] else "")
    ),
    parameter_chosen="{symbol} = {value:g} was chosen from the data. Had it been fixed beforehand, the p-value would "
    "be {naive}; the p-value and critical value given allow for the choice.",
    one_tail_only="{test:test} measures a distance, so only large values reject: {@alternative=less} has no meaning "
    "for it. Signed statistics, such as gini and cox_oakes, take it.",
    no_statistic_alone='"{test}" needs a null distribution, so it has no statistic by itself. Use gof_test.',
    not_a_name_to_tune='Give the bare name of a test that has a tuning parameter, such as "henze", not {given:q}.',
    not_a_plain_sample=lambda v: (
        ("These data are event times" if v["event_times"] else "These data are censored or truncated")
        + " ({name:@}), and statistic never adjusts the data. Use gof_test."
    ),
    no_single_critical_value="{test:test} has no single critical value, since the data choose the parameter. Fix the "
    "parameter, or read the critical value from the test's result.",
    no_plain_sample_cutoff="A named test needs lives that could all have been recorded, which a cutoff rules out. "
    "The verdict allows for it.",
    no_plain_sample_size="A named test needs one value for each unit, and {n:,} units are past the limit of "
    "{limit:,}. The verdict uses them all.",
    likelihood_test=lambda v: (
        "The verdict comes from a likelihood test, which asks whether "
        + (
            "some other failure rate explains these data much better than the model's."
            if v.get("shape_fitted")
            else "a failure rate that changes with age explains these data much better than a constant one."
        )
    ),
    likelihood_stands_in="Too few simulated samples could be refitted, so the likelihood test stands in.",
    values_spread=lambda v: (
        "For the tests, the values in each rounding step were spread evenly over it"
        + (", and compared with simulated samples that were rounded in the same way." if v["simulated"] else ".")
    ),
    values_placed="A named test needs exact values, so for it each failure was placed at random within its interval "
    "(seed {seed}). Another seed would move its p-value, but not the verdict.",
    subsample="The tests ran on a random {size:,} of the values (seed {seed}); the estimates use all.",
    unsteady_unseen="The events are not a steady Poisson process, which this test cannot see. Use analyze.",
)
