"""Every data option, in every function and command: it changes the answer, or it is refused by name."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import expgof
from expgof import Data, DataError
from expgof.cli import main
from expgof.observations import options
from expgof.observations.options import OPTIONS

ROOT = Path(__file__).parents[2]
N = 40
LIVES = np.random.default_rng(3).exponential(6, N)
DAYS, TIMES, SEEN = np.floor(LIVES), np.cumsum(LIVES), np.arange(N) % 4 > 0
LOOKS = 3 * np.floor(LIVES / 3)
ONE_GROUP = np.zeros(N, int)

CASES = {
    "event": (LIVES, {}, SEEN),
    "threshold": (LIVES, {}, 1.5),
    "resolution": (DAYS + 1, {"rounding": "up"}, 0.5),
    "rounding": (DAYS + 1, {}, "down"),
    "censoring": (DAYS, {"event": SEEN, "rounding": "down"}, "exact"),
    "gaps": (TIMES, {}, True),
    "counts": (LIVES, {}, 1 + 2 * ~SEEN),
    "upper": (LOOKS, {}, LOOKS + 3),
    "entry": (LIVES, {}, LIVES * ~SEEN / 2),
    "cutoff": (LIVES, {}, float(np.ceil(LIVES.max()))),
    "ids": (TIMES, {}, np.arange(N) % 2),
    "window": (TIMES, {}, (0.0, 400.0)),
    "in_order": (LIVES, {}, True),
}
"""For each option: values on which it matters, the other options that they need, and its value."""

FEW = {"n_resamples": 19}
FUNCTIONS = {
    "prepare": lambda x, **o: expgof.prepare(x, **o).observations.time_on_test(),
    "prepare_groups": lambda x, **o: expgof.prepare_groups(x, ONE_GROUP, **o).samples[0].observations.time_on_test(),
    "analyze": lambda x, **o: expgof.analyze(x, [], **FEW, **o).verdict.statistic,
    "gof_test": lambda x, **o: expgof.gof_test(x, **FEW, **o).statistic,
    "analyze_groups": lambda x, **o: expgof.analyze_groups(x, ONE_GROUP, [], **FEW, **o)[0].verdict.statistic,
    "fit_models": lambda x, **o: expgof.fit_models(x, "exponential", **FEW, **o)["exponential"].aic,
    "fit_groups": lambda x, **o: expgof.fit_groups(x, ONE_GROUP, "exponential", **FEW, **o)[0]["exponential"].aic,
    "check_model": lambda x, **o: expgof.check_model(x, baseline="exponential", tests=[], **FEW, **o).log_likelihood,
    "tuning_curve": lambda x, **o: expgof.tuning_curve(x, "atkinson", n_bootstrap=2, **FEW, **o).honest.statistic,
    "pvalues_by_age": lambda x, **o: expgof.pvalues_by_age(x, "combined", ages=0, n_resamples=199, **o).pvalue.item(),
    "pilot_alternative": lambda x, **o: expgof.pilot_alternative(x, **o).hazards,
    "residual_ages": lambda x, **o: expgof.residual_ages(x, **o),
}
"""Each gives something that depends on the data."""
PREPARING = ("prepare", "prepare_groups", "residual_ages", "pilot_alternative")
REFUSED = {
    "check_model": {"threshold", "gaps", "ids", "window", "in_order"},
    "tuning_curve": {"cutoff"},  # no named test can run on such data
    "pvalues_by_age": {"threshold"},
    "residual_ages": {"threshold"},
    "pilot_alternative": {"cutoff"},
}


def refused(name, call, *arguments, **keywords):
    with pytest.raises(DataError) as caught:
        call(*arguments, **keywords)
    assert (caught.value.option, name in str(caught.value)) == (name, True), caught.value
    return caught.value


def test_the_tables_above_are_whole():
    assert CASES.keys() == OPTIONS.keys()
    functions = {name: item for name in expgof.__all__ if inspect.isfunction(item := getattr(expgof, name))}
    assert FUNCTIONS.keys() == {
        name for name, item in functions.items() if "counts" in inspect.signature(item).parameters
    }


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_honours_an_option_or_refuses_it(function, name):
    (values, others, value), call = CASES[name], FUNCTIONS[function]
    if name in REFUSED.get(function, ()):
        refused(name, call, values, **others, **{name: value})
        return
    found = call(values, **others, **{name: value})
    assert found == call(expgof.prepare(values, **others, **{name: value}))
    # Ages and times on test need not move with every option, and the order of the gaps moves only the findings.
    if function not in PREPARING and name != "in_order":
        assert found != call(values, **others)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_shows_the_options_that_it_takes(function):
    public = getattr(expgof, function)
    shown = {name: p.default for name, p in inspect.signature(public).parameters.items() if name in OPTIONS}
    hidden = set() if function == "tuning_curve" else REFUSED.get(function, set())
    assert shown == {name: option.default for name, option in OPTIONS.items() if name not in hidden}
    assert "$" not in public.__doc__
    with pytest.raises(TypeError, match="unexpected keyword argument 'treshold'"):
        FUNCTIONS[function](LIVES, treshold=1)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_no_option_is_taken_beside_a_prepared_sample(function):
    call, plain = FUNCTIONS[function], expgof.prepare(LIVES)
    for name, (_, _, value) in CASES.items():
        assert refused(name, call, plain, **{name: value}).code == "already_prepared"
    refused("event", call, expgof.prepare(LIVES, event=SEEN), event=None)  # nor can one be taken back


def test_nothing_is_taken_beside_prepared_groups():
    groups = expgof.prepare_groups(LIVES, SEEN)
    refused("threshold", expgof.analyze_groups, groups, threshold=1)
    refused("groups", expgof.fit_groups, groups, ONE_GROUP)


def test_a_prepared_sample_follows_the_seed_of_the_call():
    ticks = np.floor(TIMES / 3)  # a coarse clock, whose times are placed at random
    sample, groups = expgof.prepare(ticks, gaps=True), expgof.prepare_groups(ticks, ONE_GROUP, gaps=True)
    direct = expgof.gof_test(ticks, gaps=True, seed=5).statistic
    assert expgof.gof_test(sample, seed=5).statistic == direct != expgof.gof_test(sample).statistic
    assert expgof.analyze_groups(groups, seed=5)[0].verdict.statistic == direct


STAMPS = pd.Timestamp("2024-01-01") + pd.to_timedelta(TIMES, unit="h")


@pytest.mark.parametrize("name", ["upper", "entry", "cutoff"])
def test_a_log_refuses_the_options_of_lifetimes(name):
    given = {name: CASES[name][2]}
    for log in ("gaps", "ids", "window"):
        refused(name, expgof.analyze, TIMES, **{log: CASES[log][2]}, **given)
    refused(name, expgof.analyze, STAMPS, **given)
    refused(name, expgof.analyze, Data(TIMES, gaps=True, **given))


@pytest.mark.parametrize("name", sorted(CASES.keys() - {"upper", "entry", "cutoff", "gaps", "in_order"}))
def test_a_log_honours_the_other_options(name):
    ticks = np.floor(TIMES)
    running = {"event": np.arange(N) < N - 1}
    others = {"censoring": running, "rounding": {"window": (-0.25, None)}}.get(name, {})
    value = {**running, "resolution": None}.get(name, CASES[name][2])
    call = FUNCTIONS["gof_test"]
    assert call(ticks, gaps=True, **others, **{name: value}) != call(ticks, gaps=True, **others)


def test_intervals_refuse_what_would_round_their_ends():
    upper = np.where(SEEN, LOOKS + 3, np.inf)
    for call in FUNCTIONS["analyze"], FUNCTIONS["check_model"]:
        for name, value in {"rounding": "down", "resolution": 3, "censoring": "rounded"}.items():
            refused(name, call, LOOKS, upper=upper, **{name: value})
        assert call(LOOKS, upper=upper, resolution=None, censoring="exact") == call(LOOKS, upper=upper)


@pytest.mark.parametrize("name", ["gaps", "ids"])
def test_event_times_inside_the_data_are_refused_where_lifetimes_are_needed(name):
    data = Data(TIMES, **{name: CASES[name][2]})
    refused(name, expgof.check_model, data)
    assert "event times" in str(refused(name, expgof.statistic, data, "ks"))


def test_a_statistic_never_adjusts_the_data():
    for name in ("event", "upper", "entry", "cutoff"):
        values, _, value = CASES[name]
        refused(name, expgof.statistic, Data(values, **{name: np.broadcast_to(value, N)}), "ks")
    counted = Data(LIVES, np.ones(N, bool), np.full(N, 2))
    assert expgof.statistic(counted, "ks") == expgof.statistic(LIVES.repeat(2), "ks")
    log = expgof.read_data(pd.DataFrame({"when": STAMPS}).to_csv(index=False).encode())
    assert expgof.statistic(log, "ks") == pytest.approx(expgof.statistic(LIVES[1:], "ks"))


def test_no_row_is_matched_with_those_that_a_censored_data_has_sorted():
    with pytest.raises(DataError, match="ids cannot be matched"):
        expgof.analyze(stats.CensoredData.right_censored(TIMES, ~SEEN), ids=CASES["ids"][2])


COMMANDS = {
    "test": ("test --column time --tests ks", "analyze", lambda found: found["verdict"]["statistic"]),
    "test --by": (
        "test --column time --by site --tests ks",
        "analyze",
        lambda found: found["A"]["verdict"]["statistic"],
    ),
    "fit": (
        "fit --column time --models exponential",
        "fit_models",
        lambda found: found["models"]["exponential"]["aic"],
    ),
    "fit --by": (
        "fit --column time --by site --models exponential",
        "fit_models",
        lambda found: found["A"]["models"]["exponential"]["aic"],
    ),
    "check-model": (
        "check-model --time time --baseline exponential --tests ks",
        "check_model",
        lambda found: found["log_likelihood"],
    ),
}
COLUMNS = {"event": "failed", "counts": "count", "upper": "upper", "entry": "entry", "ids": "id"}
FLAGS = {"counts": "--count", "ids": "--id", "in_order": "--in-order"}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_gives_its_functions_answer_or_its_refusal(command, name, tmp_path, capsys):
    (values, others, value), (line, function, pick) = CASES[name], COMMANDS[command]
    given, table, words = {**others, name: value}, {"time": values}, line.split()
    for option, setting in given.items():
        words.append(FLAGS.get(option, f"--{option}"))
        if option in COLUMNS:
            table[COLUMNS[option]] = setting * 1
        words += [COLUMNS[option]] if option in COLUMNS else [] if setting is True else map(str, np.ravel(setting))
    pd.DataFrame(table | ({"site": "A"} if "--by" in words else {})).to_csv(tmp_path / "x.csv", index=False)
    status = main([words[0], str(tmp_path / "x.csv"), *words[1:], "--n-resamples", "19", "--format", "json"])
    printed = capsys.readouterr()
    if name in REFUSED.get(function, ()):
        assert (status, printed.out) == (2, "")
        assert printed.err.startswith("Error: A model") and FLAGS.get(name, f"--{name}") in printed.err
    else:
        assert pick(json.loads(printed.out)) == pytest.approx(FUNCTIONS[function](values, **given))


NEW_OPTIONS = '''
    as_waits: Annotated[
        bool,
        Option(
            doc="""bool
            The values are the waits between events, in the order in which they came.""",
            default=False,
            applies=Use.LIFETIMES,
            makes_log=True,
            apply=lambda data, _: Data(np.r_[np.cumsum(data.values), 0], gaps=True),
            flag=Flag("the values are waits, in order"),
            control=Control("The waits are in order"),
        ),
    ]
    duty_cycle: Annotated[
        float | None,
        Option(
            doc="""float, optional
            The share of its time for which a unit ran.""",
            apply=lambda data, share: Data(data.values * share),
            flag=Flag("the share of the time in use", "SHARE"),
            control=Control("Share of the time in use"),
        ),
    ]
'''


def test_a_new_option_is_one_file(tmp_path):
    """A fresh process imports a copy of the declarations that has two more, and nothing else is changed."""
    heading = '    """The data options, as the keywords of a public function."""\n'
    source = Path(options.__file__).read_text(encoding="utf-8")
    assert source.count(heading) == 1
    (tmp_path / "options.py").write_text(source.replace(heading, heading + NEW_OPTIONS), encoding="utf-8")
    script = Path(__file__).with_name("with_new_options.py")
    done = subprocess.run([sys.executable, script, tmp_path / "options.py", ROOT], capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()) == (0, ["library", "command", "app"]), done.stderr
