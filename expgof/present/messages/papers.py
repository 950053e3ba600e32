"""The tables and figures of the five papers: their titles, how they were recomputed, and why a cell disagrees."""

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

_EXAMPLES = {
    "aircon_30": "the failure times of an air-conditioning system",
    "bank_waiting": "the waiting times of bank customers",
    "ph_weibull": "the check of a Weibull model, on lives simulated from one",
    "ph_lognormal": "the check of a Weibull model, on lognormal lives",
    "tool_life": "the lives of 21 tools",
    "precipitation": "yearly precipitation in New York",
}

define(
    unknown_paper="There is no paper {given:q}. The papers are {papers:and}.",
    unknown_item="{paper} has no table or figure of results called {given:q}. Its items are {items:and}.",
    nothing_to_reproduce="{name:@} applies to a run. Name a paper and one of its items too.",
    not_a_figure="This item is a table, so it has no figure. Use to_frame().",
    reproduction_title="{paper}, {title}",
    item_title="{kind} {number}: {subject}",
    reproduction_agreement=lambda v: (
        "{agree:,} of the {trusted:,} printed figures that can be trusted agree with those recomputed here."
        + (" The other {rest:,} cells have no such figure." if v["rest"] else "")
        if v["trusted"]
        else "None of the printed figures can be trusted, so only those recomputed here are shown."
    ),
    reproduction_legend=lambda v: (
        {
            "both": "Each entry is the printed figure, a slash, and the recomputed one.",
            "published": "These are the printed figures.",
            "recomputed": "These are the recomputed figures.",
        }[v["show"]]
        + " A star marks where the two differ by more than the paper's rounding and {errors} standard errors of the "
        "simulations, as up to 3 in 1,000 do by chance."
        + " A dash stands for a printed figure that cannot be trusted."
        * (v["show"] != "recomputed")
    ),
    reproduction_replications=lambda v: (
        "This run used the paper's own number of replications, {count:,}."
        if v["count"] == v["theirs"]
        else "This is a quick run, with {count:,} replications where the paper has {theirs:,}. Its figures are "
        "rougher, and small differences from the paper do not show."
        if v["count"] < v["theirs"]
        else "This run used {count:,} replications, where the paper has {theirs:,}."
    ),
    cells_disagree=lambda v: (
        ("One cell disagrees" if v["count"] == 1 else "{count:,} cells disagree") + ": {listed}. {cause}"
    ),
    no_known_cause="No cause is known.",
    upper_tail_printed="The paper gives the upper-tail p-values of {tests:and}, though these tests reject in both "
    "tails. So does this table. On your own data, {@alternative=greater} gives them.",
)

define(
    munir_surface_table="response surfaces of {symbol}, by quantile",
    munir_size_table="true size of {symbol} with the surfaces' critical values, by level",
    munir_zhang_examples="Z_K, Z_A and Z_C on three data sets, with their 5% critical values",
    munir_classical_examples="the tests of Kochar, Gnedenko and Harris on three data sets",
    munir_small_table="quantiles of {symbol} for T from 5 to 19",
    munir_sizes_thinned="Munir fits by median regression on every T from 5 to 4,500. This refit simulates {sizes} of "
    "them, about {apart:pct} apart, and weights each by the number of sizes that it stands for. The five coefficients "
    "move together, so quite different ones give nearly the same curve, and a single one is only a loose check.",
    munir_surfaces_used="The critical values are worked out from his own surfaces, as they are in the paper.",
    munir_data="Y_1, Y_2 and Y_3 are the data sets aircon_7913, ball_bearings and blood_cancer.",
    munir_rounded_twice="The statistic is just under 2.1495, and seems to have been rounded twice.",
    too_few_beyond_quantile="Of {count:,} samples, too few lie beyond so high a quantile, which then comes out too "
    "low.",
)

define(
    smuts_power_table="powers in %, at n = 20 and 30",
    smuts_example_table=lambda v: _EXAMPLES[v["dataset"]],
    smuts_symbols="T and S are the paper's new tests, with the parameter a in brackets. KS-bar and CM-bar are the "
    "tests on the mean residual life.",
    smuts_refits="The model is refitted to each simulated sample. The paper does not say how many it drew, and is "
    "taken to have drawn {count:,}, as elsewhere.",
    smuts_bandwidth="The paper does not give the bandwidth of T. Silverman's is used here.",
    smuts_rounded_data="The paper prints its simulated lives to three decimals only. Moving them within that rounding "
    "changes the statistic by as much.",
    smuts_one_tail="The printed p-value is that of one tail, though the test rejects in both.",
    madukaife_critical_table="critical values of M_n, by level",
    madukaife_power_table="powers in %, at the 5% level",
    madukaife_columns="The printed columns CO and T_n do not hold their level on exponential samples, and BH names no "
    "parameter, so they are not compared. BH is recomputed at γ = 1. The paper gives no r for T_r,n, and r = 2 gives "
    "its powers.",
)

define(
    khalili_critical_table="critical values of {symbol}",
    khalili_power_table="powers at F(t) = {share:g} and α = {alpha:g}",
    khalili_example_table=lambda v: _EXAMPLES[v["dataset"]],
    khalili_quarter="The printed table was made with 1/4 in place of the 1/2 of the paper's equation 2.8. These values "
    "follow the equation.",
    khalili_threshold="The age t is that quantile of the standard exponential, whatever the alternative, and n counts "
    "the lives that outlast it.",
    khalili_laws="The paper does not define LN, LL and GL. Their laws were inferred from these very cells, so their "
    "agreement is no independent check. LN is lognormal with log-mean 0.5 and log-deviation 1. LL is the exponential "
    "of a Laplace variable with location 0.5 and standard deviation 1. GL is a generalised logistic with shape 0.5 and "
    "location 1.",
    khalili_logistic_near="The law inferred for GL is only near the paper's.",
    khalili_example="The ages t are {thresholds:and}. The values above t are tested, and not one that equals it. The "
    "paper cuts its statistics off after four decimals, without rounding.",
    khalili_zero_pvalue="The printed 0.0000 is a misprint: for F(t) = 0.50, the statistic barely passes the paper's "
    "own 5% critical value.",
)

define(
    allison_figure="power of {symbol} in % against γ, at n = 20",
    allison_tuning_table="power of {symbol} in % at each γ and, in brackets, how often that γ is chosen",
    allison_example_table="twenty tests on the leukemia data",
    allison_power_table="powers in %, at n = {n}",
    allison_figure_source="The printed figures are those of the paper's Table {table}, which lists the heights of the "
    "curves. The dashed line is the compromise choice of γ.",
    allison_chosen_power="The power at the chosen γ is worked out as in the paper: the powers at each fixed γ, "
    "averaged by how often the bootstrap rule chooses it. A test on one sample does not attain that, because the "
    "choice and the test use the same data.",
    allison_brackets="For a test with a parameter, the first figure is for γ chosen from the data, and the one in "
    "brackets for the compromise γ. The choice is made on one sample in 25, and at least ten. For PW1 and PW2 it "
    "would take too long, and only the figure in brackets is given.",
    allison_legible="The printed figures come from a scan. Its rows for constant and increasing hazards are garbled, "
    "and are left out, as are the cells that repeat a neighbouring row. So is PW2, whose statistic in Table 5 does not "
    "follow its definition.",
    allison_example="γ is chosen with {resamples:,} resamples. As in the paper, each p-value then treats it as fixed "
    "beforehand, which makes the p-value too small, and EP is given without its sign. The paper's columns on running "
    "time and on R are left out.",
    allison_scan="No cause is known for certain. The printed figures come from a scan, which may have misread them.",
    allison_slipped_row="In the scan, this row has slipped one column to the left.",
    allison_choice_noise="How often a γ is chosen also moves, by up to several points, with the simulation error of "
    "the critical values. The standard error and the star allow for that.",
    allison_choice_differs="No cause is known for certain. The paper does not say which γ it takes in a tie. Here it "
    "is the one nearest to the compromise γ.",
    allison_pw2_misprint="The printed PW2 arises only with PW1's weight inside the integral.",
    allison_za_misprint="The printed ZA is a misprint: it repeats the statistic of ZP.",
    allison_other_choice="The bootstrap rule is random, and this time chose another γ than the paper's.",
)
