"""A visitor without a browser. It speaks Streamlit's own protocol, so thirty of them leave the cores to the server."""

import re
import time
import urllib.request
from collections.abc import Iterator
from contextlib import suppress
from http.cookies import SimpleCookie
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

PATIENCE = 120
_http = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Tab:
    """One tab on a page. Tabs that are given the same ``cookies`` are in one browser."""

    def __init__(self, url: str, page: str = "", query: str = "", cookies: dict[str, str] | None = None) -> None:
        self.url, self.page, self.query = url, page, query
        self.cookies = {} if cookies is None else cookies
        self.elements: dict[tuple[int, ...], Any] = {}
        self.received = bytearray()
        """Every byte that the server has sent."""
        self.tracebacks: list[str] = []
        self._session, self._script, self._fragment = "", "", ""
        self._values: dict[str, WidgetState] = {}
        with _http.open(f"{url}/_stcore/health", timeout=PATIENCE) as answer:
            self.cookies |= {name: each.value for name, each in SimpleCookie(answer.headers["Set-Cookie"]).items()}
        self._socket = connect(
            f"ws{url.removeprefix('http')}/_stcore/stream",
            additional_headers=self._headers(),
            max_size=None,
            max_queue=None,
            open_timeout=PATIENCE,
            proxy=None,
        ).__enter__()
        self._run()

    def _headers(self) -> dict[str, str]:
        return {"Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items())}

    def _messages(self, request: BackMsg) -> Iterator[ForwardMsg]:
        self._socket.send(request.SerializeToString())
        while True:
            raw = self._socket.recv(PATIENCE, decode=False)
            self.received += raw
            yield ForwardMsg.FromString(raw)

    def _take(self, message: ForwardMsg) -> None:
        kind = message.WhichOneof("type")
        if kind == "new_session":
            self._session = message.new_session.initialize.session_id
        elif kind == "navigation":
            self._script = message.navigation.page_script_hash
        elif kind == "page_info_changed":
            self.query = message.page_info_changed.query_string
        elif kind == "auto_rerun":
            self._fragment = message.auto_rerun.fragment_id
        elif kind == "delta" and message.delta.HasField("new_element"):
            element = self.elements[tuple(message.metadata.delta_path)] = message.delta.new_element
            if element.HasField("exception"):
                self.tracebacks.append(f"{element.exception.type}: {element.exception.message}")
            self.cookies |= dict(re.findall(r'document\.cookie = "(\w+)=(\w+)', element.html.body))

    def _run(self, *changed: WidgetState, fragment: str = "") -> None:
        """Send what the browser would, and wait until the whole page has arrived."""
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.page_script_hash, state.query_string = self.page, self._script, self.query
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        state.widget_states.widgets.extend({**self._values, **{value.id: value for value in changed}}.values())
        if not fragment:
            self.elements, self._fragment = {}, ""
        for message in self._messages(request):
            self._take(message)
            if message.HasField("script_finished"):
                if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    return
                self.elements, self._fragment = {}, ""

    def all(self, kind: str) -> list[Any]:
        return [getattr(element, kind) for _, element in sorted(self.elements.items()) if element.HasField(kind)]

    def _control(self, kind: str, label: str) -> Any:
        for control in self.all(kind):
            if control.label.startswith(label):
                return control
        raise LookupError(f'No {kind} "{label}" on the page, which says: {self.text()} {self.tracebacks}')

    def text(self) -> str:
        bodies = [each.body for kind in ("markdown", "alert", "metric", "heading") for each in self.all(kind)]
        return " ".join(bodies).replace("\\", "")

    def go_to(self, page: str, query: str = "") -> None:
        self.page, self.query, self._script, self._values = page, query, "", {}
        self._run()

    def choose(self, label: str, option: str) -> None:
        self._run(WidgetState(id=self._control("selectbox", label).id, string_value=option))

    def click(self, label: str) -> None:
        self._run(WidgetState(id=self._control("button", label).id, trigger_value=True))

    def upload(self, name: str, content: bytes) -> None:
        request = BackMsg()
        request.file_urls_request.request_id, request.file_urls_request.session_id = name, self._session
        request.file_urls_request.file_names.append(name)
        answer = next(message for message in self._messages(request) if message.HasField("file_urls_response"))
        (place,) = answer.file_urls_response.file_urls
        head = f'--boundary\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        headers = {
            "Content-Type": "multipart/form-data; boundary=boundary",
            "X-Xsrftoken": self.cookies["_streamlit_xsrf"],
            **self._headers(),
        }
        body = head.encode() + content + b"\r\n--boundary--\r\n"
        _http.open(urllib.request.Request(self.url + place.upload_url, body, headers, method="PUT"), None, PATIENCE)
        value = WidgetState(id=self._control("file_uploader", "").id)
        files = value.file_uploader_state_value.uploaded_file_info
        files.add(name=name, size=len(content), file_id=place.file_id, file_urls=place)
        self._values[value.id] = value
        self._run()

    @property
    def is_waiting(self) -> bool:
        """Whether the page shows a job that is still running."""
        return bool(self._fragment)

    def wait(self, seconds: float) -> None:
        """Watch a job as the browser does, by asking every second, until it ends or the time is up."""
        end = time.monotonic() + seconds
        while self.is_waiting and time.monotonic() < end:
            time.sleep(1)
            self._run(fragment=self._fragment)

    def duplicate(self) -> "Tab":
        return Tab(self.url, self.page, self.query, self.cookies)

    def reload(self) -> "Tab":
        self.close()
        return self.duplicate()

    def close(self) -> None:
        with suppress(OSError):
            self._socket.close()
