"""Power studies, sample sizes and response surfaces."""

from expgof.core.display import percent
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

PHRASES.controls.update(
    censored="Share still running",
    censored_by="Why they are still running",
    step="Rounding step ÷ median life",
    power="Power to reach",
    ranges="Ranges of T",
)
PHRASES.choices.update(
    {
        ("censored_by", "time"): "The study ends at a set time",
        ("censored_by", "failures"): "It ends at a set number of failures",
        ("censored_by", "dropout"): "Units drop out at random",
    }
)

define(
    # Alternatives
    not_an_alternative='An alternative is a name such as "weibull:1.5", a frozen scipy.stats distribution, a '
    "table of hazards, or a function (rng, shape) -> array, not {given!r}.",
    misspelt_alternative=lambda v: (
        'Write {given:q} as "{spelling}", '
        + ("with a number for {symbols:and}." if v["symbols"] else "with no parameter.")
    ),
    bad_alternative_parameter="For {family}, {symbols:and} must be {range}, not {given:q}.",
    unfrozen_distribution="Give scipy.stats.{name} its parameters first, as in scipy.stats.gamma(2).",
    sampler_not_numbers="The sampler {title} must return numbers.",
    sampler_wrong_shape="The sampler {title} was asked for the shape {asked} and returned {given}.",
    sampler_wrong_arguments="The sampler {title} must take (rng, shape) and return an array: {reason}",
    sampler_not_portable="The sampler {title} cannot be sent to another process. Define it with def at the top level "
    "of a module, or use no executor.",
    draws_not_finite="“{title}” gave infinite or missing values. Choose a less extreme parameter.",
    draws_negative="“{title}” gave negative values, and lifetimes cannot be negative.",
    draws_equal="“{title}” gave a sample of {n} equal values, which no test can judge.",
    threshold_out_of_reach="“{title}” hardly ever exceeds the threshold {threshold:g}. Lower it.",
    # Power
    bad_study_threshold="The threshold of a power study is a number, 0 or more, not {given!r}.",
    study_level_too_low="A power study needs a level of at least 0.00001, not {given:g}.",
    nothing_to_check="Give at least one test and one level.",
    no_allison_table="Allison et al. (2017) print such a table for {tests:or}, and not for {given:q}.",
    empty_study="A power study needs at least one test, one alternative and one sample size.",
    incomplete_study="Give --alternatives and --n, as in --alternatives weibull:1.5 --n 20 50, or a --preset.",
    preset_with_design="A preset fixes the tests, alternatives, sizes, level, threshold and way of recording. Drop "
    "those options, or {@preset}.",
    preset_design=lambda v: (
        "{tests:#test} against {alternatives:#alternative}, at n = {sizes:and}. "
        + (
            "{printed:,} of its printed powers can be trusted, and are compared with ours."
            if v["printed"]
            else "Each test is calibrated to hold its level, which the row for the exponential shows. The paper's own "
            "figures are not comparable: see “Allison's tables” on the page Tuning."
        )
    ),
    # Sample size
    units_needed="About {n:,} observations give {test:test} a power of {power:pct} against “{title}”.",
    bad_target_power="The power to reach must be above the level {alpha:g} and below 1, not {given!r}.",
    alternative_is_null="“{title}” is exponential, so no sample size can reach a power above the level.",
    power_out_of_reach="{test:test} cannot reach a power of {power:g} against “{title}”: with {limit:,} values, the "
    "most searched, it has about {reached:.2f}. Try another test or a lower power.",
    # Surfaces
    surface_needs_size="A surface takes a positive sample size, or several, not {given!r}.",
    surface_out_of_range="The surface was fitted for T from {low} to {high} only.",
    surface_of_choice="{test} has no single critical value when the data choose its parameter. Fix the parameter.",
    surface_needs_sizes="A surface has {terms} coefficients, so it needs at least as many different sizes.",
    bad_size_range="A range of T is two whole numbers, such as 20-500. The first is at least 5, and the second is "
    "at least 4 larger and at most {most:,}; {given:q} is not.",
    no_size_ranges="Give at least one range of T, such as 20-500.",
    surface_needs_table="True sizes are read from the null table of {test}, which covers only its default parameter "
    "and levels from 0.001.",
    munir_other_test="Munir (2025) covers Zhang's ZK, ZA and ZC, not {test}. Use {@method=auto}.",
    munir_needs_exact="Munir's critical values are for exact values, and these are rounded. Use {@method=auto}, or "
    "{@resolution=None} to ignore the rounding.",
    munir_other_level="Munir (2025) covers the levels {levels:and}, not {given:g}. Use {@method=auto}.",
    munir_other_size="Munir (2025) covers T from {smallest} to {largest:,}, not {n:,}. Use {@method=auto}.",
    # Tuning
    nothing_to_tune="{test} has no tuning parameter.",
    no_weight_function="The parameter of {test} shapes no weight function.",
    no_null_to_plot="This result does not carry its null distribution.",
    not_a_size="A sample size is a whole number, not {given:q}.",
    # Tables
    smaller_table_plan="A smaller plan would replace the shipped tables with worse ones. Give {@output}.",
    cannot_write_tables="Cannot write {path}: {reason}.",
)

define(
    not_a_study_table="to_latex takes a table from power, preset_power, tuning_power, size_and_power or "
    "critical_table, with its columns as they came and at least one row.",
    latex_repeats="Some rows of this table are for the same case and test, so one cell would hold several figures. "
    "Export each study by itself, or add a column alpha that tells them apart.",
    not_sizes_by_level="This plot takes a table from size_and_power, with at least one row.",
    plot_one_case="This plot shows one alternative at one sample size. Pass only those rows, as in "
    'table[(table.alternative == "weibull:1.5") & (table.n == 20)].',
    heat_map_caption=lambda v: (
        "Each number is the share of samples, in %, that the test rejects. The highest of each row is framed. "
        f"Each may be off by about {max(1, round(200 * v['error']))} through the chance of the simulation."
    ),
    critical_headline=lambda v: (
        f"{v['data']}, T = {v['n']:,}: at the {percent(v['alpha'])} level, {v['title']} rejects {v['region']}. "
        f"These data give {v['statistic']}, so it {'rejects' if v['reject'] else 'does not reject'}."
    ),
    discrepancy_caption="How much more often than its level each test rejects exponential samples. An exact test stays "
    "within the grey band in at least 95% of runs. A test that counts values dips below it between its steps.",
    size_power_caption="The power against the true size, so that no test gains by rejecting too often. The highest "
    "curve is the best test.",
    table_continued="{caption} (continued)",
    power_table_caption=lambda v: "Power in %" + ("" if v["by_test"] else ", at each value of the parameter"),
    power_table_design=lambda v: (
        "{caption}"
        + ", at the {alpha:pct} level" * bool(v["alpha"])
        + ", for lives beyond the age {age:.3g}" * bool(v["age"])
    ),
    power_table_note=lambda v: (
        "The best of each row is in bold. " * v["bold"]
        + "Against the exponential, the figure is the true size. " * v["sizes"]
        + ("" if v["error"] is None else "Standard errors are at most {error:.2g} points.")
    ),
    critical_table_caption="Critical values",
    critical_table_note="Each heading gives the level, and the side on which the test rejects.",
)

define(
    bad_recording="{name:@} must be a positive length of time, not {given!r}.",
    rounding_without_step="{@rounding} needs the step that the lives are rounded to: give it with {@resolution}.",
)
