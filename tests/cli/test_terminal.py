"""What a terminal shows: its order and size, and consoles that are not UTF-8."""

import errno
import io
import itertools
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress

import numpy as np
import pandas as pd
import pytest

import expgof
from expgof.cli import build_parser, launch, main, output
from expgof.core.resources import DATA, FILE_VARIABLE, ROOT
from expgof.present.terminal import spelt_out
from expgof.present.terminal_answers import terminal_text

LEUKEMIA, REMISSION = (str(DATA / "datasets" / f"{name}.csv") for name in ("leukemia", "remission"))


def run(words, encoding="utf-8", status=0):
    """The bytes of both streams, which refuse what their encoding lacks, as a pipe on Windows does."""
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err), suppress(SystemExit):
        assert main([str(word) for word in words]) == status
    return out.detach().getvalue(), err.detach().getvalue()


def shown(*words):
    return " ".join(run(words)[0].decode().split())


def test_the_order_is_the_pages_and_each_fact_stands_once():
    analysis, text = expgof.analyze(expgof.read_data(LEUKEMIA)), shown("test", LEUKEMIA)
    facts = ["are compatible", analysis.verdict.p_phrase, "925.1", "0.001081", "n = 43", "as exact", "Tests,", "Gini"]
    assert [text.count(fact) for fact in facts] == [1] * len(facts)
    assert sorted(facts, key=text.index) == facts
    detailed = shown("test", LEUKEMIA, "--details")
    assert all(fact not in text and fact in detailed for fact in ("Weibull shape", "rounded to the nearest 1"))


def test_an_unsteady_log_gives_each_figure_once():
    path = DATA / "datasets" / "outage_log.csv"
    analysis = expgof.analyze(expgof.read_data(path))
    trend = analysis.trend
    figures = [f"{trend.pvalues['trend']:.4f}", f"{trend.local_pvalue:.3f}", f"{trend.growth_interval[1]:.2f}", "Daily"]
    for text in (shown("test", path), repr(analysis)):
        assert [text.count(figure) for figure in figures] == [1] * len(figures)


def test_a_model_check_leads_with_its_hazard_ratios_and_says_what_was_read():
    data = expgof.read_data(REMISSION)
    check = expgof.check_model(data, expgof.read_covariates(REMISSION, ["arm"], data))
    text = terminal_text(check, "utf-8")
    facts = [check.proportional_hazards.pvalue_text, "5.633 (95% interval", "remission.csv", "1.729 ±", "Tests,"]
    assert [text.count(fact) for fact in facts] == [1] * len(facts)
    assert sorted(facts, key=text.index) == facts


def test_fits_give_each_figure_once_and_say_why_a_model_is_missing():
    dwells = expgof.load_dataset("dwell_times").dwell_ms
    fits = expgof.fit_models(dwells, ["two_exponential", "gompertz", "never_fail"], tests=[], n_resamples=39)
    text = " ".join(terminal_text(fits, "utf-8").split())
    facts = [fits.best.verdict.p_phrase, "1.81", "B10", "n = 600", "one exponential? not shown", "never-fail model"]
    assert [text.count(fact) for fact in facts] == [1] * len(facts)
    assert sorted(facts, key=text.index) == facts


def test_what_concerns_every_group_is_said_once_and_a_warning_first():
    text = shown("test", REMISSION, "--event", "relapse", "--by", "arm")
    assert text.startswith("Warning:")
    assert (text.count("depends on ages outside"), text.count("remission.csv"), text.count("Tests,")) == (1, 1, 2)
    treated = expgof.analyze_groups(expgof.read_data(REMISSION, by="arm"))["6-MP"]
    assert [text.count(f"{one:.3f}") for one in (treated.verdict.pvalue, treated.adjusted_pvalue)] == [1, 1]
    assert text.count("39.89") == 1


def test_what_is_assumed_of_every_group_is_said_once(rng):
    groups = expgof.analyze_groups(rng.exponential(size=60), ["a", "b"] * 30, [])
    assert " ".join(terminal_text(groups, "utf-8").split()).count("taken as exact") == 1


def test_a_group_is_warned_only_of_the_numbers_that_are_shown_and_a_long_name_keeps_the_columns():
    lives, name = 800 * (-np.log1p(-(np.arange(40) + 0.5) / 40)) ** 0.4, "northern pumping station number four, lower"
    lives = np.r_[lives, lives]
    groups = expgof.analyze_groups(np.minimum(lives, 900), ["a"] * 40 + [name] * 40, [], event=lives < 900)
    text = terminal_text(groups, "utf-8")
    assert not groups.warnings and groups["a"].warnings and "exponential model is" not in " ".join(text.split())
    rows = [line for line in text.splitlines() if "  reject  " in line]
    assert len(rows) == 2 and len({row.index("reject") for row in rows}) == 1


def test_a_rejection_that_holms_method_overturns_is_explained_beside_it():
    bent, straight = expgof.load_dataset("leukemia").days, -np.log1p(-(np.arange(43) + 0.5) / 43)
    groups = expgof.analyze_groups(np.r_[bent, 900 * straight], ["a"] * 43 + ["b"] * 43, alpha=0.1)
    assert groups["a"].verdict.reject and not groups.rejected
    first, second = " ".join(terminal_text(groups, "utf-8").split()).split("== b ==")
    assert "Holm-adjusted" in first and "Holm-adjusted" not in second


def test_no_warning_or_assumption_is_folded_away():
    for name in ("blood_cancer", "outage_log", "rounded_repairs"):
        analysis = expgof.analyze(expgof.read_data(DATA / "datasets" / f"{name}.csv"), n_resamples=99)
        text = " ".join(terminal_text(analysis, "utf-8").split())
        starts = [
            "as exact" if note.code == "taken_as_exact" else " ".join(note.split()[:6]) for note in analysis.notes
        ]
        assert starts and all(start in text for start in starts)
        assert text.startswith("Warning:") == bool(analysis.warnings)


@pytest.mark.parametrize(
    ("law", "n"),
    [*(("exponential", n) for n in (8, 20, 100, 3000)), ("lognormal:1.5", 300), ("dead_time:0.3", 300)],
)
def test_a_clean_sample_fits_one_screen(law, n, tmp_path):
    """The last two are rejected, and have the longest answers: a mean that is assumed, and a next step."""
    pd.DataFrame({"hours": (500 * expgof.draw_sample(law, n)).round(3)}).to_csv(tmp_path / "pumps.csv", index=False)
    lines = run(["test", tmp_path / "pumps.csv"], "ascii")[0].splitlines()
    assert 15 < len(lines) <= 24 and max(map(len, lines)) <= 80


@pytest.mark.parametrize("words", ["list", "list --alternatives", "reproduce", "reproduce munir table8"])
def test_a_table_fits_the_terminal_and_loses_nothing(words, monkeypatch):
    texts = []
    for columns in (80, 200):
        monkeypatch.setenv("COLUMNS", str(columns))
        texts.append(run(words.split(), "ascii")[0].decode())
    narrow, wide = (max(map(len, text.splitlines())) for text in texts)
    assert narrow <= 80 < wide and set(texts[0].split()) == set(texts[1].split())


def test_spelling():
    text = "Cramér–von Mises, γ ≤ 10⁻⁵ ± Δ, Xᵢ, été 日"
    assert spelt_out(text, "ascii") == r"Cramer-von Mises, gamma <= 10^-5 +/- Delta, X_i, \xe9t\xe9 \u65e5"
    assert spelt_out(text, "cp1252") == r"Cramér–von Mises, gamma <= 10^-5 ± Delta, X_i, été \u65e5"
    assert spelt_out(text, "utf-8") == text


COMMANDS = {
    "test": "FILE --by lot --n-resamples 19",
    "fit": "FILE --by lot --models weibull --n-resamples 19 --tests ks",
    "check-model": "FILE --time durée --covariates lot --n-resamples 19",
    "critical-table": "baringhaus_henze --n 20",
    "power": "--tests baringhaus_henze --alternatives weibull:1.5 --n 10 --n-resamples 50 --checkpoint FOLDER",
    "reproduce": "allison figure1 --n-resamples 100 --workers 1",
    "surface-ranges": "ks 20-60 --n-resamples 1000",
    "list": "",
    "critical": "baringhaus_henze 20",
    "sample-size": "gini uniform",
    "tables": "ks --largest 6 --n-resamples 1000 --workers 1 --output FOLDER --work FOLDER",
}


@pytest.fixture
def words_of(tmp_path):
    folder = tmp_path / "données d'été γ"
    folder.mkdir()
    table = {"durée": np.random.default_rng(1).exponential(50, 40), "lot": ["Zoë γ", "Łódź"] * 20}
    pd.DataFrame(table).to_csv(folder / "pompe à eau.csv", index=False)
    places = {"FILE": folder / "pompe à eau.csv", "FOLDER": folder}
    return lambda command: [command, *(places.get(word, word) for word in COMMANDS[command].split())]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_runs_in_any_encoding(command, words_of):
    whole = run(words_of(command))[0].decode()
    for encoding in ("cp1252", "ascii"):
        text = run(words_of(command), encoding)[0].decode(encoding)
        assert text.count("?") == whole.count("?")
        assert text.count("gamma") == whole.count("gamma") + whole.count("γ")
        assert text.count("Cram\\") == 0 and text.strip()


@pytest.mark.parametrize("command", ["test", "check-model", "list", "critical-table"])
def test_json_and_csv_do_not_depend_on_the_console(command, words_of):
    for form in ("json", "csv"):
        (only,) = {run([*words_of(command), "--format", form], each)[0] for each in ("utf-8", "cp1252", "ascii")}
        assert len(json.loads(only) if form == "json" else pd.read_csv(io.BytesIO(only)))


def test_help_and_errors_in_ascii(monkeypatch):
    monkeypatch.setattr(launch.app, "__doc__", "Move γ.")
    assert b"Move gamma." in run(["--help"], "ascii")[0]
    (commands,) = (action.choices for action in build_parser()._actions if action.choices)
    assert set(commands) == {"app", *COMMANDS}
    for command in commands:
        assert b"usage" in run([command, "--help"], "ascii")[0]
    assert b"gamma.csv" in run(["test", "γ.csv"], "ascii", status=2)[1]


@pytest.mark.parametrize(("encoding", "name"), [("cp1252", "été gamma.csv"), ("ascii", r"\xe9t\xe9 gamma.csv")])
def test_the_app_warns_that_it_has_no_login(encoding, name, tmp_path, monkeypatch):
    """Nothing listens here: the server and the check of its address are replaced."""
    served = []
    monkeypatch.setattr(launch, "_check_address", lambda *_: None)
    monkeypatch.setattr("expgof.ui.server.serve", lambda *given: served.append(given))
    monkeypatch.setenv(FILE_VARIABLE, "")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "été γ.csv").write_text("1 2 3", encoding="utf-8")
    warning = run(["app", "été γ.csv", "--address", "0.0.0.0"], encoding)[1].decode(encoding)
    assert "no login" in warning and name in warning
    assert run(["app", "été γ.csv", "--address", "localhost"], encoding) == (b"", b"")
    assert served == [("0.0.0.0", None), ("localhost", None)]


def test_columns_stay_aligned_where_gamma_is_spelt_out():
    lines = run(["test", LEUKEMIA], "ascii")[0].decode().partition("Tests,")[2].splitlines()[1:]
    assert any("gamma = 1" in line for line in lines) and len({line.index("p = ") for line in lines}) == 1


def test_so_do_those_of_a_papers_table():
    text = run("reproduce smuts table2 --n-resamples 100 --workers 1".split(), "ascii")[0].decode()
    rows = text.split("\n\n")[2].splitlines()[2:]
    assert "Gamma(2)" in "".join(rows) and len({len(row.rstrip("*")) for row in rows}) == 1


def test_a_real_process_in_cp1252():
    command, environment = [sys.executable, "-m", "expgof", "test", LEUKEMIA], {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, capture_output=True, cwd=ROOT, env=os.environ | environment, check=True)
    assert "Baringhaus–Henze, gamma = 1" in done.stdout.decode("cp1252") and not done.stderr


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_only_on_a_terminal_and_is_erased(terminal, monkeypatch):
    class Stream(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(output, "time", type("Clock", (), {"monotonic": itertools.count(step=2).__next__}))
    with redirect_stderr(Stream()) as stream, output.progress_bar("Simulating", 600) as progress:
        progress(0.5)
    if terminal:
        assert "10 minutes" in stream.getvalue()
        assert os.name == "nt" or stream.getvalue().endswith("\x1b[2K")  # the code that erases a line
    else:
        assert not stream.getvalue()


def test_windows_word_for_a_closed_pipe_is_understood():
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with redirect_stdout(Closed()), pytest.raises(BrokenPipeError):
        output.emit("text")


def test_models_that_fail_for_one_reason_share_a_sentence():
    text = " ".join(terminal_text(expgof.fit_models([9.0] * 5, event=[1, 0, 0, 0, 0]), "utf-8").split())
    assert text.count("converge") == 1 and "Weibull, gamma, lognormal and log-logistic fits do not converge" in text


def test_fits_in_groups_give_their_verdicts_before_what_was_read():
    text = shown("fit", REMISSION, "--event", "relapse", "--by", "arm", "--models", "exponential")
    assert -1 < text.find("6-MP exponential") < text.index("Read ")
