"""What the server keeps for each tab, for how long, and whose jobs go on."""

import threading

import pytest

from expgof import DataError, __version__
from expgof.cli.launch import is_private
from expgof.ui.jobs import Job
from expgof.ui.limits import Limits
from expgof.ui.links import read_link
from expgof.ui.server import flags
from expgof.ui.store import DataSource, Store, Tab
from tests.app.test_pages import opened

MEGABYTE = 2**20


@pytest.fixture
def sessions():
    return {"a", "b"}


@pytest.fixture
def store(sessions):
    return Store(Limits(10 * MEGABYTE, 60, 10), sessions.__contains__, lambda session: None)


def tab_with(store, session, megabytes=1):
    store.open(tab := Tab(session=session), "", [])
    store.add(tab, DataSource("file", session, bytes(megabytes * MEGABYTE), session))
    return tab


def endless(progress):
    while True:
        progress(0.5)
        threading.Event().wait(0.005)


def test_a_reload_needs_both_the_address_and_the_browser(store):
    first = tab_with(store, "a")
    assert not store.open(Tab(), first.visit, ["another browser"])
    again = Tab()
    assert store.open(again, first.visit, [first.browser])
    store.add(again, DataSource("file", "new", b"1", "new"))
    assert (list(first.own), list(again.own)) == (["a"], ["new", "a"])


def test_kept_uploads_expire_with_no_visitor_to_prompt_it(store, sessions):
    tab_with(store, "a"), tab_with(store, "b")
    sessions.remove("a")
    sizes = [(store.sweep(now), store.size() // MEGABYTE)[1] for now in (0, 59, 60)]
    assert sizes == [3, 3, 1]


def test_a_full_server_forgets_closed_tabs_and_never_open_ones(store, sessions):
    first = tab_with(store, "a", 6)
    with pytest.raises(DataError, match="10 MB"):
        tab_with(store, "b", 6)
    sessions.remove("a")
    store.sweep(0)
    tab_with(store, "b", 6)
    assert not store.open(Tab(), first.visit, [first.browser])


def test_a_closed_tabs_job_ends_and_blocks_nobody(store, sessions):
    tab = tab_with(store, "a")
    tab.jobs["study"] = job = Job(tab.browser, None, endless)
    other = Job("another browser", None, lambda progress: [progress(0.5), 42][1])
    assert other.done.wait(60) and other.result == 42
    sessions.remove("a")
    store.sweep(0)
    assert not job.stopped.is_set()  # it may be a reload
    store.sweep(10)
    assert job.done.wait(60)


@pytest.mark.usefixtures("no_component_search")
def test_a_link_names_its_version_and_its_defaults():
    address = opened().query_params
    assert all(name in address for name in ("version", "example", "alpha", "seed", "tests", "rounding"))
    assert read_link({"version": [__version__], "alpha": ["0.1"]}) == ({"alpha": ["0.1"]}, [])
    assert "9.9" in read_link({"version": ["9.9"]})[1][0]


def test_only_the_address_asked_for_is_opened():
    assert [is_private(address) for address in ("localhost", "::1", "0.0.0.0", "example.org")] == [
        True,
        True,
        False,
        False,
    ]
    assert flags("0.0.0.0", 9000) == ["--server.address=0.0.0.0", "--server.port=9000"]
