import io
import json
import math
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import expgof
from expgof.cli import main, studies
from expgof.core.resources import DATA

LEUKEMIA, REMISSION = (str(DATA / "datasets" / f"{name}.csv") for name in ("leukemia", "remission"))


@pytest.fixture
def run(capsys):
    def call(*words, status=0):
        assert main(words) == status
        captured = capsys.readouterr()
        if status:
            assert not captured.out
        return captured.err if status else captured.out

    return call


def test_json_is_the_librarys_answer(run):
    found = json.loads(
        run("test", LEUKEMIA, *"--tests ad henze:auto --alpha 0.1 --seed 4 --threshold 50 --format json".split())
    )
    expected = expgof.analyze(expgof.read_data(LEUKEMIA), ["ad", "henze:auto"], alpha=0.1, seed=4, threshold=50)
    assert found == expected.to_dict()
    assert {"n", "rate", "mean", "verdict", "results", "skipped", "notes"} <= found.keys()


def test_every_format_with_groups_and_censoring(run):
    words = ("test", REMISSION, "--event", "relapse", "--by", "arm", "--format")
    assert {name: group["events"] for name, group in json.loads(run(*words, "json")).items()} == {
        "6-MP": 9,
        "control": 21,
    }
    assert pd.read_csv(io.StringIO(run(*words, "csv"))).group.nunique() == 2
    assert "Group: control" in run(*words, "html")
    assert "30 events, 12 censored" in run(*words, "text")


def test_standard_input_in_a_real_process():
    done = subprocess.run(
        [sys.executable, "-m", "expgof", "test", "-"], input=b"c(3, 1, 14, 5, 92, 6)", capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"n = 6" in done.stdout


@pytest.mark.parametrize(
    ("content", "words", "message"),
    [
        ("1\n2\n3\n", [], "at least 5"),
        ("4\n" * 9, [], "equal"),
        ("h\n1\n2\n-3\n4\n5\n9\n", [], "negative"),
        ("h\n1\n2\ninf\n4\n5\n9\n", [], "infinite"),
        ("h\n1\n2\nten\n4\n5\n9\n", [], "row 4"),
        ("h\n1\n2\nNaN\nNaN\n5\n9\n", [], "at least 5"),
        ("3\n1\n14\n5\n92\n", ["--tests", "kss"], "Did you mean ks"),
        ("3\n1\n14\n5\n92\n", ["--tests", "henze:0"], "must be positive"),
        ("3\n1\n14\n5\n92\n", ["--threshold", "50"], "Too few values beyond"),
    ],
)
def test_bad_input_exits_with_2(content, words, message, run, tmp_path):
    (tmp_path / "x.csv").write_text(content, encoding="utf-8")
    assert message in run("test", str(tmp_path / "x.csv"), *words, status=2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("test absent.csv", "absent.csv"),
        ("app absent.csv", "absent.csv"),
        ("critical za 9000 --method munir", "4,500"),
        ("power --tests ks", "--alternatives"),
        ("power --alternatives uniform --n 9 --workers 0", "at least 1"),
        ("power --preset smuts --threshold 0", "preset"),
        ("power --preset smut", "Did you mean smuts"),
    ],
)
def test_a_bad_request_exits_with_2(words, message, run):
    assert message in run(*words.split(), status=2)


def test_critical_and_list(run):
    assert float(run("critical", "zk", "20", "--method", "munir")) == pytest.approx(2.591806)
    assert [float(v) for v in run("critical", "gini", "30", "--alpha", "0.1").split()] == pytest.approx(
        expgof.critical_value("gini", 30, 0.1)
    )
    assert set(expgof.list_tests().test) <= {line.partition(" ")[0] for line in run("list").splitlines()}
    assert "mixture:p,k" in run("list", "--alternatives")


def test_power_and_sample_size(run, tmp_path, monkeypatch):
    """Threads stand in for the workers, whose processes are slow to start and have tests of their own."""
    pools = []
    monkeypatch.setattr(studies, "local_executor", lambda count: pools.append(count) or ThreadPoolExecutor(count))
    words = f"power --tests ks za --alternatives beta:1,2 --n 10 20 --workers 2 --checkpoint {tmp_path} --format json"
    assert json.loads(run(*words.split())) == expgof.power(["ks", "za"], "beta:1,2", [10, 20]).to_dict("records")
    assert pools == [2] and any(tmp_path.iterdir())
    assert int(run("sample-size", "gini", "uniform")) == expgof.sample_size("gini", "uniform")


def test_check_model(run):
    words = "--time weeks --covariates arm --event relapse --n-resamples 199 --resolution none --format json".split()
    found = json.loads(run("check-model", REMISSION, *words))
    # Kleinbaum and Klein, Survival Analysis, chapter 7: the Weibull model of these data.
    assert (found["shape"], found["coefficients"]["arm[control]"]) == pytest.approx((1.366, 1.731), abs=1e-3)


def test_cracks_need_no_options(run):
    cracks = str(DATA / "datasets" / "cracks.csv")
    found = json.loads(run("test", cracks, "--format", "json"))
    assert (found["n"], found["events"], found["verdict"]["reject"]) == (167, 94, True)
    assert found["mean"] * math.log(2) == pytest.approx(1743.8, rel=1e-4)
    words = "--quantiles 0.1 --ages 500 --n-resamples 19 --format csv"
    fits = pd.read_csv(io.StringIO(run("fit", cracks, *words.split())), index_col=0)
    assert fits.loc["weibull", ["log_likelihood", "b10"]].tolist() == pytest.approx([-309.6312, 479.32], rel=1e-4)
    assert "survival_500" in fits
    assert "Failures in each interval" in run("test", cracks, "--n-resamples", "99", "--format", "html")


@pytest.mark.parametrize(
    ("form", "part"),
    [("text", "== control =="), ("json", '"6-MP"'), ("csv", "control,weibull"), ("html", "Group: control")],
)
def test_fit_by_group_in_every_format(form, part, run):
    assert part in run("fit", REMISSION, *"--by arm --models weibull nonesuch --n-resamples 39 --format".split(), form)


@pytest.mark.parametrize("command", ["test", "fit"])
def test_a_groups_label_stays_text(command, run, tmp_path, rng):
    labels = ["a\r=1+1", "b;=2", "\x1b[2Jc"]
    pd.DataFrame({"hours": rng.exponential(size=60), "g": labels * 20}).to_csv(
        tmp_path / "x.csv", index=False, quoting=2
    )
    for form in ("csv", "text"):
        out = run(command, str(tmp_path / "x.csv"), *f"--by g --n-resamples 19 --format {form}".split())
        assert "\x1b" not in out and (form == "text" or not re.search(r"[;\r\n]=", out))


CAPPED = "import resource; resource.setrlimit(resource.RLIMIT_AS, (6 * 2**30,) * 2); from expgof.cli import main"
TOO_LARGE = [
    ["test", LEUKEMIA, "--tests", "all", "--method", "simulate"],
    ["test", REMISSION, "--by", "arm", "--method", "simulate"],
    ["check-model", LEUKEMIA, "--time", "days"],
    ["fit", LEUKEMIA],
    ["fit", REMISSION, "--by", "arm"],
    ["critical", "henze:2", "1000000"],
    ["power", "--alternatives", "uniform", "--n", "100000", "--workers", "1"],
]


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set through RLIMIT_AS")
def test_too_large_a_call_is_refused_by_name():
    """The cap on memory spares the machine, should a refusal fail. One process serves, as it is slow to start."""
    code = f"{CAPPED}; print(*(main([*words, '--n-resamples', '100000000']) for words in {TOO_LARGE!r}))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["2"] * len(TOO_LARGE), done.stderr
    assert ["limit" in error for error in done.stderr.split("Error: ")[1:]] == [True] * len(TOO_LARGE)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set through RLIMIT_AS")
@pytest.mark.parametrize(
    "words",
    [
        "test - --tests ks --method simulate --n-resamples 30000000",
        "check-model - --tests ks cvm ad za smuts_s --n-resamples 15000000",
    ],
)
def test_a_call_at_the_limit_finishes_under_a_cap(words):
    done = subprocess.run(
        [sys.executable, "-c", f"{CAPPED}; raise SystemExit(main())", *words.split()],
        input=b"3.1 1.7 14.2 5.9 92.3 6.4",
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert b"Tests, with statistic" in done.stdout
