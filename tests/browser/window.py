"""One browser tab for all the tests. A new one would fetch and compile Streamlit again, doubling a visit's cost."""

from contextlib import nullcontext

from benchmarks.browser import settle

PATIENCE = 60_000
LAPTOP, SMALL_LAPTOP, PHONE = (1366, 900), (1366, 768), (390, 844)

# Without a GPU, the placeholders' animations alone would keep a core busy.
_STILL = """addEventListener("DOMContentLoaded", () => document.head.insertAdjacentHTML(
    "beforeend", "<style>*, ::before, ::after { animation: none !important; transition: none !important }</style>"))"""
_PLOT_SCRIPTS = [{"urlPattern": f"*/{name}.*.js"} for name in ("PlotlyChart", "DataFrame")]
_LOCAL = ("http://localhost:", "data:", "blob:", "file:")


class Window:
    def __init__(self, browser, url):
        self.url, self._faults = url, []
        self._context = browser.new_context(reduced_motion="reduce")
        self._context.set_default_timeout(PATIENCE)
        self._context.add_init_script(_STILL)
        self._context.on("request", self._check_host)
        self._context.on("weberror", lambda thrown: self._faults.append(f"a script threw {thrown.error}"))
        self._tab = self._new_tab()
        self._in_use = False

    def _check_host(self, request):
        if not request.url.startswith(_LOCAL):
            self._faults.append(f"asked for {request.url}")

    def _new_tab(self):
        page = self._context.new_page()
        return page, self._context.new_cdp_session(page)

    def visit(self, path="", *, plots=True, size=LAPTOP, theme="light", beside=False, first=None):
        """A new visitor takes the place of the last, or with ``beside`` the last one opens another tab.

        ``first`` is a script to run before the page's own.
        """
        if not beside:
            self._leave()
        self._in_use = True
        page, devtools = self._new_tab() if beside else self._tab
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.emulate_media(color_scheme=theme)
        if plots:
            devtools.send("Fetch.disable")
        else:  # their scripts are left waiting; `page.route` could do that, but it turns the cache off
            devtools.send("Fetch.enable", {"patterns": _PLOT_SCRIPTS})
        with page.add_init_script(first) if first else nullcontext():
            page.goto(path if path.startswith(_LOCAL) else f"{self.url}/{path}")
        if not path.startswith("file:"):
            settle(page, 0)
        return page

    def draw_plots(self):
        """From now on, in the first tab."""
        self._tab[1].send("Fetch.disable")

    def check(self):
        """No page showed a traceback, had a script fail, or asked anything of another host."""
        self._leave()
        faults, self._faults = self._faults, []
        assert not faults, faults

    def _leave(self):
        """Note any traceback, and forget all but the cache."""
        if not self._in_use:
            return
        self._in_use = False
        kept, _ = self._tab
        for page in self._context.pages:
            self._faults += page.get_by_test_id("stException").all_inner_texts()
            if page is not kept:
                page.close()
        self._context.set_offline(False)
        kept.goto(f"{self.url}/_stcore/health")  # an empty page of the same site, so the tab keeps its process
        kept.evaluate("localStorage.clear(), sessionStorage.clear()")
        self._context.clear_cookies()
