"""The choices and defaults of the public functions, for the app's menus and the command's help. No results."""

from expgof.inference.fits.model_check import BASELINES, MODEL_TESTS
from expgof.inference.fits.model_fits import FIT_TESTS, QUANTILES
from expgof.inference.fits.stopping import RESAMPLES as FIT_RESAMPLES
from expgof.inference.settings import ALTERNATIVES as SIDES
from expgof.inference.settings import METHODS
from expgof.models.catalogue import MODELS, USUAL_MODELS
from expgof.null.munir import TESTS as MUNIR_TESTS
from expgof.null.surfaces import ESTIMATORS
from expgof.statistics.catalogue import PAPERS
from expgof.studies import presets
from expgof.studies.papers.allison import ALLISON_TABLES
from expgof.studies.papers.catalogue import PAPER_TITLES

__all__ = [
    "ALLISON_TABLES",
    "ALTERNATIVES",
    "BASELINES",
    "ESTIMATORS",
    "FIT_RESAMPLES",
    "FIT_TESTS",
    "METHODS",
    "MODEL_NAMES",
    "MODEL_TESTS",
    "MUNIR_TESTS",
    "PAPER_TITLES",
    "PRESET_TITLES",
    "QUANTILES",
    "SIDES",
    "TESTS_BY_PAPER",
    "USUAL_MODEL_NAMES",
]

MODEL_NAMES = tuple(MODELS)
USUAL_MODEL_NAMES = tuple(model.name for model in USUAL_MODELS)
ALTERNATIVES = ("exponential", "uniform", *presets.ALLISON_ALTERNATIVES, *presets.OTHER_ALTERNATIVES)
PRESET_TITLES = {name: preset.title for name, preset in presets.PRESETS.items()}
TESTS_BY_PAPER = {title: presets.paper_tests(paper) for paper, title in PAPERS.items()}
