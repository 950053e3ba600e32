"""How a response surface and a table of hazards print."""

from expgof.core.display import Description, number
from expgof.null.surfaces import Surface
from expgof.present.study_tables import munirs_terms
from expgof.present.titles import ESTIMATOR_TITLES, test_title
from expgof.studies.own_alternatives import HazardTable


def describe_surface(surface: Surface) -> Description:
    method = ESTIMATOR_TITLES[surface.estimator]
    heading = f"Critical values of {test_title(surface.test)} at level {surface.alpha:g}. {method}."
    terms = surface.terms()
    if surface.std_errors is not None and (his := munirs_terms(surface)):
        terms = {term: f"{ours}  (Munir, on T from 5: {his[term]})" for term, ours in terms.items()}
    return Description([heading], [*terms.items(), ("range", "T from {} to {}".format(*surface.range))])


def describe_hazard_table(table: HazardTable) -> Description:
    rows = [(f"from {age:g}", number(hazard)) for age, hazard in zip(table.ages, table.hazards, strict=True)]
    return Description([f"{table.label}: the hazard from each age on."], rows, table.notes)
