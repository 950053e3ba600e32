import io
import json
import subprocess
import sys

import pandas as pd
import pytest

import expgof
from expgof.cli import main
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
    (tmp_path / "x.csv").write_text(content)
    assert message in run("test", str(tmp_path / "x.csv"), *words, status=2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("test absent.csv", "absent.csv"),
        ("app absent.csv", "absent.csv"),
        ("critical za 9000 --method munir", "4,500"),
        ("power --tests ks", "--alternatives"),
        ("power --alternatives uniform --n 9 --workers 0", "at least 1"),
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
    assert len(run("list").splitlines()) == 57
    assert "mixture:p,k" in run("list", "--alternatives")


def test_power_and_sample_size(run, tmp_path):
    words = f"power --tests ks za --alternatives beta:1,2 --n 10 20 --workers 2 --checkpoint {tmp_path} --format json"
    assert json.loads(run(*words.split())) == expgof.power(["ks", "za"], "beta:1,2", [10, 20]).to_dict("records")
    assert int(run("sample-size", "gini", "uniform")) == expgof.sample_size("gini", "uniform")


def test_check_model(run):
    words = "--time weeks --covariates arm --event relapse --n-resamples 199 --resolution none --format json".split()
    found = json.loads(run("check-model", REMISSION, *words))
    # Kleinbaum and Klein, Survival Analysis, chapter 7: the Weibull model of these data.
    assert (found["shape"], found["coefficients"]["arm[control]"]) == pytest.approx((1.366, 1.731), abs=1e-3)
