"""How a response surface prints."""

from expgof.core.display import Description
from expgof.null.surfaces import Surface
from expgof.present.titles import ESTIMATOR_TITLES, test_title


def describe_surface(surface: Surface) -> Description:
    method = ESTIMATOR_TITLES[surface.estimator]
    heading = f"Critical values of {test_title(surface.test)} at level {surface.alpha:g}. {method}."
    return Description([heading], [*surface.terms().items(), ("range", "T from {} to {}".format(*surface.range))])
