"""Are these lifetimes or waiting times exponential?

Start with ``analyze``. The figures are in ``expgof.figures``, which alone loads Plotly.
"""

from expgof.present import messages as _messages  # noqa: F401  (before anything that makes a note)

# isort: split
from expgof.api import analysis as _analysis
from expgof.api import groups as _groups
from expgof.api import models as _models
from expgof.api import reading as _reading
from expgof.api import studies as _studies
from expgof.api.analysis import *  # noqa: F403
from expgof.api.groups import *  # noqa: F403
from expgof.api.models import *  # noqa: F403
from expgof.api.reading import *  # noqa: F403
from expgof.api.studies import *  # noqa: F403
from expgof.core.data import Data
from expgof.core.datasets import load_dataset
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.null.tables import TableWarning
from expgof.present import results as _results  # noqa: F401
from expgof.version import __version__

__all__ = ["Data", "DataError", "Note", "TableWarning", "__version__", "load_dataset"]
__all__ += _analysis.__all__
__all__ += _groups.__all__
__all__ += _reading.__all__
__all__ += _models.__all__
__all__ += _studies.__all__
