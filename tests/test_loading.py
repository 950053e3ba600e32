"""The library loads when it is first used, and works whichever part of it is imported first."""

import ast
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from benchmarks.browser import serve
from benchmarks.visitors import Tab

ROOT = Path(__file__).parent.parent


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], encoding="ascii", cwd=ROOT).strip()


def test_the_commands_load_no_library_that_they_may_not_need():
    code = "import sys, expgof.cli; expgof.cli.build_parser()"
    assert printed(code + "; print({'streamlit', 'plotly', 'scipy.stats', 'distributed'} & {*sys.modules})") == "set()"


def test_the_server_is_started_before_the_library_is_loaded():
    code = """
import runpy, sys
from expgof.cli import main
runpy.run_module = lambda name, **_: print(name, {"expgof.api.public", "pandas", "scipy"} & {*sys.modules})
main(["app"])
"""
    assert printed(code) == "streamlit set()"


@pytest.mark.parametrize("page", [ROOT / "streamlit_app.py", *sorted(ROOT.glob("pages/*.py"))], ids=lambda p: p.name)
def test_a_page_waits_for_the_library_before_it_imports_anything_else(page):
    first, second = ast.parse(page.read_text(encoding="utf-8")).body[1:3]
    assert ast.unparse(first) == "from expgof.ui.opening import load_library"
    assert ast.unparse(second.body) == "load_library()"


def test_tabs_that_arrive_together_at_a_new_server_each_get_their_page(tmp_path):
    pages = ["", "Papers", "", "Model_check", "", "Learn"]
    with serve([sys.executable, "-m", "expgof", "app"], tmp_path) as server, ThreadPoolExecutor(len(pages)) as pool:

        def visit(turn, page):
            time.sleep(0.08 * turn)  # each meets the loading at another stage
            tab = Tab(server.url, page)
            tab.close()
            return tab.tracebacks, bool(tab.all("plotly_chart"))

        assert list(pool.map(visit, range(len(pages)), pages)) == [([], True)] * len(pages)


def test_the_package_has_all_its_names_though_none_was_used_yet():
    code = """
import expgof
print(expgof.reading.__name__, hasattr(expgof, "analyse"))
from expgof import *
print(analyze.__name__, {*expgof.__all__} <= {*dir(expgof)})
"""
    assert printed(code).split() == ["expgof.reading", "False", "analyze", "True"]


def test_an_error_has_its_words_though_only_its_own_module_was_imported():
    code = "from expgof.core.errors import DataError; print(DataError.of('no_app_file', file='pumps.csv'))"
    assert "pumps.csv" in printed(code)


def test_a_worker_keeps_to_one_thread_in_libraries_that_it_uses_later():
    code = """
import os
os.environ.update(OMP_NUM_THREADS="2", OPENBLAS_NUM_THREADS="2")
from expgof.core.parallel import _start_worker
_start_worker(False)
from expgof import analyze
from threadpoolctl import threadpool_info
print(max((pool["num_threads"] for pool in threadpool_info()), default=1), flush=True)
os._exit(0)
"""
    assert printed(code) == "1"


@pytest.mark.slow
def test_any_module_can_be_the_first_that_is_imported():
    code = """
import importlib, pathlib, sys
for path in sorted(pathlib.Path("expgof").rglob("*.py")):
    for name in [name for name in sys.modules if name.partition(".")[0] == "expgof"]:
        del sys.modules[name]
    importlib.import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
print("imported")
"""
    assert printed(code) == "imported"
