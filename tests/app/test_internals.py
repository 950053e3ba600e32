"""The app is usable on a Streamlit whose private names are gone, raise, or have come to mean something else."""

import gc
from pkgutil import resolve_name
from types import SimpleNamespace

import pytest
from streamlit.runtime import Runtime
from streamlit.testing.v1 import AppTest

from expgof.core.resources import ROOT
from expgof.ui import internals
from expgof.ui.limits import Limits
from expgof.ui.store import Store
from tests.app.test_pages import opened, upload

pytestmark = pytest.mark.usefixtures("no_component_search")


def fails(*arguments):
    raise TypeError("The arguments have changed.")


def with_server(**methods):
    """Finds the real names, but for a server that has only these methods."""
    runtime = SimpleNamespace(instance=lambda: SimpleNamespace(**methods))
    return lambda name: runtime if name.endswith(":Runtime") else resolve_name(name)


CHANGES = {
    "modules are gone": lambda name: resolve_name(name.replace(":", "_gone:")),
    "names are gone": lambda name: resolve_name(f"{name}_gone"),
    "names raise": lambda name: fails,
    "names hold something else": lambda name: 7,
    "methods are gone": with_server(),
    "methods raise": with_server(is_active_session=fails, clear_user_info_for_session=fails),
    "the server knows no session": with_server(is_active_session=lambda name: False),
}


@pytest.fixture(params=CHANGES)
def changed(request, monkeypatch):
    monkeypatch.setattr(internals, "resolve_name", CHANGES[request.param])


def session():
    app = AppTest.from_string("from expgof.ui.visitor import visitor; visitor()").run()
    assert not app.exception
    return app, app.session_state["visitor"]


def test_this_streamlit_has_the_private_names():
    """The app would work without them, so nothing else that is quick would tell of their loss."""
    assert callable(Runtime.is_active_session) and callable(Runtime.clear_user_info_for_session)
    assert internals.missing_page_error().__name__ == "StreamlitPageNotFoundError"


def test_the_server_says_which_tabs_are_open_for_as_long_as_it_can(monkeypatch):
    answers, ended = [True, True, False], []
    server = with_server(is_active_session=lambda name: answers.pop(0), clear_user_info_for_session=ended.append)
    monkeypatch.setattr(internals, "resolve_name", server)
    _app, mine = session()
    assert [internals.is_open(mine.session) for _ in range(3)] == [True, False, True]  # the third time, it raises
    internals.end_session(mine.session)
    assert ended == [mine.session]


@pytest.mark.usefixtures("changed")
def test_an_upload_gets_its_answer():
    assert upload(opened(), "hours\n3\n1\n14\n5\n92\n6\n").metric[0].value.startswith("20.17")


@pytest.mark.usefixtures("changed")
def test_a_page_that_is_run_by_itself_lists_its_neighbours():
    app = AppTest.from_file(str(ROOT / "pages" / "Learn.py"), default_timeout=120).run()
    assert not app.exception
    assert "Tuning" in [caption.value for caption in app.caption]


@pytest.mark.usefixtures("changed")
def test_a_tab_is_kept_while_it_is_open_and_forgotten_once_its_session_is_gone():
    app, mine = session()
    store = Store(Limits(2**30, 0, 0), internals.is_open, internals.end_session)
    store.open(mine, "", [])
    store.sweep(0)
    assert mine.session
    assert mine.closed is None
    del app
    gc.collect()
    store.sweep(1)
    assert (mine.session, mine.closed) == ("", 1)
