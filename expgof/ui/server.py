"""Starting the app's server in this process, which has the library loaded already."""

import gc
import threading
import tomllib

from streamlit.web import cli

from expgof.core.resources import ROOT


def flags(port: int | None) -> list[str]:
    """Streamlit looks for its settings file in the working folder, so the settings go in as flags."""
    settings = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    if port is not None:
        settings["server"]["port"] = port
    return [
        f"--{section}.{name}={str(value).lower() if isinstance(value, bool) else value}"
        for section, values in settings.items()
        for name, value in values.items()
        if not isinstance(value, dict)
    ]


def _warm_up() -> None:
    """Plotly loads its parts on first use. Let that happen while the browser is still fetching the page."""
    from expgof import figures
    from expgof.inference.analysis import analyze

    analysis = analyze([1.2, 0.4, 3.1, 0.9, 2.2, 0.17])
    for drawn in (figures.qq_plot(analysis), figures.edf_plot(analysis)):
        drawn.to_json()
    gc.freeze()  # Streamlit collects garbage after every run, and need not search the libraries each time


def serve(port: int | None) -> None:
    threading.Thread(target=_warm_up, daemon=True).start()
    cli.main(["run", str(ROOT / "streamlit_app.py"), *flags(port)], prog_name="streamlit")
