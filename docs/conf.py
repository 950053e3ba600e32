"""Sphinx's settings, for `make docs`. The site is the README, the manual and the docstrings, as they stand."""

import re
import shutil
from pathlib import Path
from typing import Any

from expgof import __version__

project, release, copyright = "expgof", __version__, "the expgof contributors"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "data/README.md", "docs/*.md", "docs/*.rst"]
html_theme = "furo"
html_show_sourcelink = False

myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4
default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True


def _add_menu(app: Any, name: str, source: list[str]) -> None:
    """The menu follows the README's table of the manual, and then has every other page."""
    if name == root_doc:
        listed = dict.fromkeys(re.findall(r"\]\((docs/\w+)\.md", source[0].rpartition("## Manual")[2]))
        source[0] += "\n".join(["", "```{toctree}", ":hidden:", ":glob:", "", *listed, "docs/*", "data/README", "```"])


def _add_index(app: Any, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Any) -> None:
    app.connect("source-read", _add_menu)
    app.connect("build-finished", _add_index)
