"""Everything that rests on what Streamlit does not promise: its markup, scripts in its page, its private names.

Any release may change these, and users get each release at once. So the app must work without any one of them: each
says here what is lost when it fails, and none may raise. Prefer Streamlit's documented API to adding one.
"""

import json
import secrets
import weakref
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import streamlit as st

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator as DeltaGenerator
else:
    DeltaGenerator = Any  # the type of a container has no public name, and only annotations need it

# Styles. A rule that matches nothing leaves Streamlit's own look. A container with a key has the class st-key-<key>.

# The keys, or the starts of keys, that a rule or a script looks for.
ANSWER, CHOICES, FINDINGS, FOOT, NEXT_STEPS = "answer", "choices", "findings", "foot", "next_steps"
FOLLOWED, TEACHING, TILES, VERDICT = "followed", "teaching", "tiles", "verdict"

_STYLE = f"""
/* Narrower margins and smaller headings put more of the answer on the first screen. */
[data-testid="stMainBlockContainer"] {{ padding-top: 3.75rem; max-width: 1300px; }}
@media (min-width: 800px) {{ [data-testid="stMainBlockContainer"] {{ padding-left: 2.5rem; padding-right: 2.5rem; }} }}
@media (min-width: 800px) {{
    [data-testid="stHeader"] {{ background: none; pointer-events: none; }}
    [data-testid="stHeader"] * {{ pointer-events: none; }}
    [data-testid="stHeader"] button {{ pointer-events: auto; }}
    [data-testid="stMain"] [data-testid="stMainBlockContainer"] {{ padding-top: .75rem; }}
    [data-testid="stApp"]:has([data-testid="stExpandSidebarButton"]) h1 {{ margin-left: 1.5rem; }}
}}
[data-testid="stMain"] [data-testid="stVerticalBlock"] {{ row-gap: .55rem; }}
[data-testid="stAlertContainer"] {{ padding-block: .4rem; }}
[data-testid="stFileUploaderDropzone"] {{ padding-block: 0; min-height: 2.5rem; height: auto; padding-left: 0; }}
[data-testid="stFileUploaderDropzone"] {{ flex-direction: row !important; align-items: center !important; }}
[data-testid="stFileUploaderDropzone"] > span {{ width: auto !important; }}
h1 {{ font-size: 1.75rem !important; padding: 0 0 .6rem !important; }}
h3 {{ font-size: 1.3rem !important; }}

/* So do closer lines and lower buttons, in all that stands between the verdict and the plots. */
.st-key-{FINDINGS} [data-testid="stMarkdown"] p {{ font-size: .9rem; line-height: 1.3; }}
[data-testid="stMetric"] p, [data-testid="stCaptionContainer"] p {{ line-height: 1.3; }}
[data-testid="stAlertContentWarning"] p {{ line-height: 1.3; padding-top: .1rem; }}
[data-testid="stElementContainer"]:has([data-testid="stPlotlyChart"]) {{ margin-top: -.55rem; }}
[class*="st-key-{ANSWER}-"] button, .st-key-{FOOT} button, .st-key-{CHOICES} [data-testid="stPopoverButton"] {{
    min-height: 2rem; padding-block: .1rem;
}}
[data-testid="stMultiSelect"] [data-tag], [data-testid="stMultiSelect"] [data-tag] span {{ font-size: .8rem; }}

/* The next step looks like the buttons beside it. */
.st-key-{NEXT_STEPS} [data-testid="stPageLink-NavLink"] {{ box-shadow: inset 0 0 0 1px #8A8A8A66; }}

/* A long title wraps, and is not cut short. A table of many columns scrolls, and a narrow tile takes a new row. */
[data-testid="stMultiSelect"] [data-tag] {{ max-width: 100%; height: auto; min-height: 1.5rem; }}
[data-testid="stMetric"] * {{ white-space: normal !important; }}
[data-testid="stMultiSelect"] [data-tag] span, [data-testid="stMetricLabel"] *, [data-testid="stMetricValue"] * {{
    max-width: none; white-space: normal; overflow-wrap: anywhere;
}}
@media (max-width: 1200px) {{ [data-testid="stMultiSelect"] div[role="group"] {{ max-height: 14rem; }} }}
table:has(th:nth-child(4)) {{ min-width: 28rem; }}
table:has(th:nth-child(5)) {{ min-width: 40rem; }}
[class*="st-key-{TILES}"] [data-testid="stColumn"] {{ min-width: min(100%, 320px); }}

/* Without a GPU, the pulsing of the placeholders takes the processor from the plots that they wait for. */
[data-testid="stSkeleton"], [data-testid="stSkeleton"] * {{ animation: none !important; }}

/* Captions carry intervals and warnings, and Streamlit's are too faint for a projector. */
[data-testid="stCaptionContainer"] {{ opacity: .8; }}

/* A rejection looks like neither a warning nor an error, and a lesson reads on a projector. */
[class*="st-key-{VERDICT}-reject"] [data-testid="stAlertContainer"] {{ background: #D55E0026; color: inherit; }}
.st-key-{TEACHING} [data-testid="stMarkdownContainer"] p {{ font-size: 1.1rem; }}
"""


def style_page() -> None:
    st.html(f"<style>{_STYLE}</style>")


def anchor(name: str) -> None:
    """A place that a link to ``#name`` scrolls to. Failing that, the visitor scrolls."""
    st.html(f'<div id="{name}"></div>')


def scroll_sideways(key: str, least_width: int) -> None:
    """The container with this key keeps a width, in pixels, on a narrower page. Failing that, it is squeezed."""
    box = f".st-key-{key}"
    scrolls = "overflow: auto hidden; padding-top: .55rem;"  # a chart's margin would hide its top
    st.html(f"<style>{box} {{ {scrolls} }} {box} > * {{ min-width: {least_width:d}px; }}</style>")


# Scripts. Each has an element of its own, so one that throws stops no other. A page may run each many times.

# On a phone the menu covers the page, and Streamlit closes only its own menu after a choice. But on a small screen it
# closes any menu at a tap beside it, so this taps there. It listens on the click's way down to the link, because by the
# way back up Streamlit may have cleared the page, link and all. Failing this, the visitor taps.
_CLOSE_MENU = """
window.closeMenu ??= event => {
    if (event.target.closest?.("a[href]"))
        document.elementFromPoint(innerWidth - 1, innerHeight / 2)
            ?.dispatchEvent(new MouseEvent("mousedown", {bubbles: true}));
};
document.addEventListener("click", window.closeMenu, {capture: true});
"""

# Streamlit makes each rewritten address a step in the history. Failing this, Back takes a press for each of them.
_ONE_STEP_A_PAGE = """
window.pushStep ??= history.pushState.bind(history);
history.pushState = (state, title, url) => new URL(url, location).pathname === location.pathname
    ? history.replaceState(state, title, url) : window.pushStep(state, title, url);
"""

# Streamlit hears of a slider only once it is let go, and then builds each changed plot anew. So the browser moves the
# plots itself, through frames that were sent ahead. The timer catches a plot that was drawn after the last move.
_FOLLOW_SLIDER = """
window.sliderFrames = {%(frames)s};
if (!window.followSlider) {
    window.followSlider = () => {
        const stop = document.querySelector(".st-key-%(slider)s input[type=range]")?.value;
        for (const [key, frames] of Object.entries(window.sliderFrames)) {
            const plot = document.querySelector(`.st-key-${key} .js-plotly-plot`), frame = frames[stop];
            const moving = Object.values(frame ?? {})[0]?.length;
            if (moving && plot?._fullData && plot.data.at(-1).meta !== stop)
                window.Plotly?.restyle(plot, {...frame, meta: stop}, [...plot.data.keys()].slice(-moving));
        }
    };
    new MutationObserver(followSlider).observe(document.body, {subtree: true, attributeFilter: ["aria-valuetext"]});
    setInterval(followSlider, 500);
}
"""


def _run_in_browser(*scripts: str) -> None:
    st.html("".join(f"<script>{script}</script>" for script in scripts), unsafe_allow_javascript=True)


def ease_navigation() -> None:
    _run_in_browser(_CLOSE_MENU, _ONE_STEP_A_PAGE)


def follow_slider(frames: Mapping[str, str]) -> None:
    """From each chart's key to its frames, as JSON. Failing this, a plot moves once the slider is let go."""
    named = ",".join(f"{json.dumps(key)}:{each}" for key, each in frames.items()).replace("<", "\\u003c")
    _run_in_browser(_FOLLOW_SLIDER % {"frames": named, "slider": FOLLOWED})


def set_cookie(cookie: str) -> None:
    """Streamlit reads cookies, but sets none. Failing this, a reload finds no upload, and the page says so."""
    _run_in_browser(f"document.cookie = {json.dumps(cookie)}")


# Private names. Each is looked up when it is used, so that one that is gone stops no import.


def missing_page_error() -> type[Exception]:
    """What ``st.page_link`` raises for a page that the app does not have. Failing that, any error may be it."""
    with suppress(Exception):
        if issubclass(found := resolve_name("streamlit.errors:StreamlitPageNotFoundError"), Exception):
            return found  # type: ignore[no-any-return]
    return Exception


@dataclass(eq=False)
class _Session:
    """Only the session's own state holds this, so it lives just as long."""

    name: str
    known_to_server: bool


_sessions: weakref.WeakValueDictionary[str, _Session] = weakref.WeakValueDictionary()


def _server() -> Any:
    return resolve_name("streamlit.runtime:Runtime").instance()


def this_session() -> str:
    """A name for the running tab's session, by which to ask after it from any thread.

    The documented sign that a tab has gone, the release of a session's cache, will not do: it also comes when the
    network drops for a moment, and nothing tells of the tab's return.
    """
    session = _Session(secrets.token_hex(8), known_to_server=False)
    with suppress(Exception):
        name = resolve_name("streamlit.runtime.scriptrunner:get_script_run_ctx")().session_id
        if _server().is_active_session(name) is True:  # this one is open, so no other answer is to be trusted
            session = _Session(name, known_to_server=True)
    st.session_state["session"] = _sessions[session.name] = session
    return session.name


def is_open(name: str) -> bool:
    """Whether the session's tab is still there.

    Failing the server's word, a closed tab counts as open, and its jobs go on, until Streamlit discards its session.
    That is when another tab closes, two minutes or more later.
    """
    session = _sessions.get(name)
    if session is not None and session.known_to_server:
        with suppress(Exception):
            return bool(_server().is_active_session(name))
    return session is not None


def end_session(name: str) -> None:
    """Free a closed tab's upload, by Streamlit's one thread-safe way. Failing that, it goes with its session."""
    with suppress(Exception):
        _server().clear_user_info_for_session(name)
