import numpy as np
import pandas as pd
import pytest

from expgof import DataError
from expgof.models.covariates import as_covariates, build_design

FAILED = np.arange(70) != 3
STEP = np.arange(70.0)


def test_the_design_is_orthogonal_and_leads_back_to_the_terms(rng):
    site = pd.Categorical(rng.choice(["b", "a", "c"], 70), ["c", "a", "b"])
    frame = pd.DataFrame({"dose": rng.normal(5e-6, 1e-6, 70), "site": site, "old": STEP > 30})
    design, terms = build_design(frame, FAILED), np.c_[frame.dose, site == "a", site == "b", frame.old]
    assert design.names == ["dose", "site[a]", "site[b]", "old"]
    assert [(note.code, note.values["first"]) for note in design.notes] == [("categorical", "c")]
    assert design.matrix.T @ design.matrix / 70 == pytest.approx(np.eye(5), abs=1e-9)
    assert np.c_[np.ones(70), terms] @ design.back == pytest.approx(design.matrix)
    assert design.spreads == pytest.approx(terms.std(axis=0))
    assert design.terms == pytest.approx((terms - terms.mean(axis=0)) / terms.std(axis=0))


@pytest.mark.parametrize(
    ("columns", "code", "facts"),
    [
        ({"a": STEP * 0}, "covariate_constant", {"name": "a"}),
        ({"a": pd.date_range("2024", periods=70)}, "covariate_dates", {"name": "a"}),
        ({"a": np.where(STEP, STEP, np.inf)}, "covariate_infinite", {"name": "a"}),
        ({"a": (STEP % 31).astype(str)}, "covariate_levels", {"levels": 31}),
        ({"a": np.where(FAILED, 1, 2.5)}, "level_without_events", {"level": "2.5"}),
        ({"a": np.where(FAILED, "x", "y")}, "level_without_events", {"level": "y"}),
        ({"a": STEP, "b": STEP**2, "c": STEP % 3, "d": 1 + STEP - STEP % 3}, "collinear", {"others": ["a", "c"]}),
        ({f"x{k}": STEP**k for k in range(1, 62)}, "too_many_terms", {"terms": 61}),
    ],
)
def test_a_column_that_cannot_be_fitted_is_named(columns, code, facts):
    with pytest.raises(DataError) as caught:
        build_design(pd.DataFrame(columns), FAILED)
    assert caught.value.code == code
    assert {key: caught.value.note.values[key] for key in facts} == facts


def test_the_limits_themselves_are_allowed():
    frame = pd.DataFrame({"a": (STEP % 30).astype(str)})
    assert len(build_design(frame, STEP < 34).names) == 29
    with pytest.raises(DataError, match="Too few events"):
        build_design(frame, STEP < 33)


def test_covariates_match_the_times_by_position():
    assert as_covariates(None, 2).shape == as_covariates({}, 2).shape == (2, 0)
    assert as_covariates([[1, 2], [3, 4]], 2).to_dict("list") == {"x1": [1, 3], "x2": [2, 4]}
    assert as_covariates(pd.Series([5, 6], [9, 1], name="a"), 2).a.to_dict() == {0: 5, 1: 6}


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ("dose", "covariates_named"),
        (5, "covariates_not_a_table"),
        ([1, 2, 3], "covariates_length"),
        (pd.DataFrame([[1, 2], [3, 4]], columns=["a", "a"]), "covariate_twice"),
    ],
)
def test_what_is_no_table_of_covariates_is_refused(given, code):
    with pytest.raises(DataError) as caught:
        as_covariates(given, 2)
    assert caught.value.code == code
