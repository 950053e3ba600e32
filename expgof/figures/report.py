"""One self-contained HTML report, which opens offline."""

from typing import Any

from jinja2 import Environment, PackageLoader
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from expgof.figures import diagnostics
from expgof.figures.style import Figure
from expgof.inference.analysis import Analysis
from expgof.inference.groups import GroupAnalysis
from expgof.inference.results import readable_frame
from expgof.present.references import REFERENCES
from expgof.statistics import COMBINED, parse_spec
from expgof.version import __version__

_PLOTTED_GROUPS = 12


def _plot(title: str, drawn: Figure) -> dict[str, Any]:
    # Plotly's JSON escapes "<", so no label can close the script element.
    return {"title": title, "json": Markup(drawn.update_layout(height=340, font_size=12).to_json())}


def _section(analysis: Analysis, name: str | None = None, plots: bool = True) -> dict[str, Any]:
    makers = {
        **({"Events over time": diagnostics.events_plot} if analysis.trend else {}),
        "Q-Q plot": diagnostics.qq_plot,
        "Distribution function": diagnostics.edf_plot,
    }
    if name is None:
        makers |= {"Cumulative hazard": diagnostics.hazard_plot}
        makers |= {} if analysis.trend else {"Total time on test": diagnostics.ttt_plot}
    results = {COMBINED: analysis.verdict, **analysis.results}.values()
    return {
        "name": name,
        "analysis": analysis,
        "table": readable_frame(results),
        "notes": [*analysis.notes, *(f"{result.test}: {note}" for result in results for note in result.notes)],
        "plots": [_plot(title, make(analysis)) for title, make in makers.items()] if plots else [],
    }


def _render(analyses: list[Analysis], sections: list[dict[str, Any]], groups: GroupAnalysis | None) -> str:
    specs = [parse_spec(text) for analysis in analyses for text in analysis.results]
    entries = {spec.name: spec.entry for spec in specs if spec.name != COMBINED}
    template = Environment(loader=PackageLoader("expgof.figures", "."), autoescape=True).get_template("report.html")
    return template.render(
        data=analyses[0].sample.data if groups is None else groups.data,
        settings=analyses[0].settings,
        observations=sum(analysis.n for analysis in analyses),
        events=sum(analysis.events for analysis in analyses),
        groups=groups,
        overview=[] if groups is None else [_plot("Cumulative hazard", diagnostics.groups_plot(groups))],
        sections=sections,
        entries=entries.values(),
        references=REFERENCES,
        version=__version__,
        plotly=Markup(get_plotlyjs()),
    )


def analysis_report(analysis: Analysis) -> str:
    return _render([analysis], [_section(analysis)], None)


def groups_report(groups: GroupAnalysis) -> str:
    sections = [_section(a, str(group), i < _PLOTTED_GROUPS) for i, (group, a) in enumerate(groups.items())]
    return _render(list(groups.values()), sections, groups)
