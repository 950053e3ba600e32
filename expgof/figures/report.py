"""Self-contained HTML reports, which open offline."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd
from jinja2 import Environment, PackageLoader
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from expgof.core.data import Data
from expgof.core.notes import is_warning
from expgof.figures import models
from expgof.figures.diagnostics import groups_plot
from expgof.figures.events import event_plots
from expgof.figures.gallery import plots_for
from expgof.figures.style import Figure
from expgof.inference.analysis import Analysis
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.present.answer import Answer, answer_of, answer_of_check, answer_of_fits
from expgof.present.numbers import BEYOND_NOTE
from expgof.present.references import REFERENCES
from expgof.present.results.analysis import VERDICT_CAPTION, notes_on_tests, readable_frame
from expgof.present.results.events import trend_facts
from expgof.present.results.groups import group_notes, groups_frame
from expgof.present.results.models import baseline_facts, numbers_by_model, ranking, tests_by_model
from expgof.statistics import COMBINED, parse_spec
from expgof.version import __version__

_PLOTTED_GROUPS = 12


@dataclass(frozen=True)
class _Section:
    answer: Answer
    plots: Mapping[str, tuple[Figure, str]]
    tables: Sequence[tuple[str, pd.DataFrame, str]]
    """Each with its title and its caption."""
    name: str = ""


def _json(drawn: Figure) -> Markup:
    # Plotly's JSON escapes "<", so no label can close the script element.
    return Markup(drawn.update_layout(height=340, font_size=12).to_json())


def _render(
    title: str,
    data: Data,
    samples: Sequence[Sample],
    settings: Settings,
    sections: Sequence[_Section],
    tests: Iterable[str],
) -> str:
    entries = {spec.name: spec.entry for spec in map(parse_spec, tests) if spec.name != COMBINED}
    template = Environment(loader=PackageLoader("expgof.figures", "."), autoescape=True).get_template("report.html")
    return template.render(
        title=title,
        data=data,
        settings=settings,
        observations=sum(sample.n for sample in samples),
        events=sum(sample.events for sample in samples),
        sections=sections,
        entries=entries.values(),
        references=REFERENCES,
        version=__version__,
        plotly=Markup(get_plotlyjs()),
        json=_json,
    )


def _of_analysis(analysis: Analysis, plots: int, name: str = "") -> _Section:
    answer, drawn = answer_of(analysis), event_plots(analysis) if plots else {}
    drawn |= {plot.title: (plot.draw(analysis), plot.caption) for plot in plots_for(analysis)[:plots]}
    tables = [("Tests", readable_frame({COMBINED: analysis.verdict, **analysis.results}.values()), VERDICT_CAPTION)]
    if analysis.trend:
        checks = pd.DataFrame(trend_facts(analysis.trend), columns=["Check", "Result"])
        tables.insert(0, ("The checks for a steady process", checks, "Each p-value allows for the other checks."))
    notes = [*answer.notes, *notes_on_tests(analysis.results, analysis.skipped, analysis.notes)]
    return _Section(replace(answer, notes=notes), drawn, tables, name)


def analysis_report(analysis: Analysis) -> str:
    sample, sections = analysis.sample, [_of_analysis(analysis, 4)]
    return _render("Is it exponential?", sample.data, [sample], analysis.settings, sections, analysis.results)


def groups_report(groups: GroupAnalysis) -> str:
    (verdict, *meaning), first = groups.sentences, next(iter(groups.values()))
    notes = [*group_notes(groups), *(note for note in groups.data.notes if not is_warning(note))]
    overview = _Section(
        Answer(groups.warnings, verdict, groups.outcome, [], meaning, [], notes),
        {"Cumulative hazard": (groups_plot(groups), "Straight lines for exponentials.")},
        [("The groups", groups_frame(groups), "")],
    )
    each = [_of_analysis(a, 2 * (i < _PLOTTED_GROUPS), str(group)) for i, (group, a) in enumerate(groups.items())]
    samples = [analysis.sample for analysis in groups.values()]
    return _render("Is it exponential?", groups.data, samples, first.settings, [overview, *each], first.results)


def _of_fits(fits: ModelFits, name: str, plotted: bool) -> _Section:
    plots = {title: (drawn, "") for title, drawn in models.probability_plots(fits)} if plotted else {}
    if plots:
        plots["Share surviving"] = models.survival_plot(fits), "Rejected models are dotted."
        plots |= {title: (drawn, models.COMPONENTS_CAPTION) for title, drawn in models.components_plots(fits)}
    tables = [
        ("The models", ranking(fits), models.PROBABILITY_CAPTION),
        ("Each model's numbers", numbers_by_model(fits), BEYOND_NOTE),
        ("Further tests", tests_by_model(fits), "Each cell is a p-value."),
    ]
    return _Section(answer_of_fits(fits), plots, [table for table in tables if table[1].shape[1] > 1], name)


def fits_report(each: Mapping[str, ModelFits]) -> str:
    """From each group's name, which is empty where there are no groups."""
    first = next(iter(each.values()))
    sections = [_of_fits(fits, str(name), i < _PLOTTED_GROUPS) for i, (name, fits) in enumerate(each.items())]
    tests = [test for fit in first.values() for test in fit.results]
    return _render(
        "Which model?", first.sample.data, [fits.sample for fits in each.values()], first.settings, sections, tests
    )


def check_report(check: ModelCheck) -> str:
    results = [*{COMBINED: check.verdict, **check.results}.values(), *filter(None, [check.proportional_hazards])]
    tables = [
        ("Effects", check.readable_coefficients(), "A hazard ratio above 1 means earlier failure."),
        ("Baseline", pd.DataFrame(baseline_facts(check), columns=["Parameter", "Estimate"]), ""),
        ("Tests", readable_frame(results), VERDICT_CAPTION),
    ]
    plots = {"Cox–Snell plot": (models.cox_snell_plot(check), models.cox_snell_caption(check))}
    section = _Section(answer_of_check(check), plots, [table for table in tables if len(table[1])])
    return _render("Does the model fit?", check.sample.data, [check.sample], check.settings, [section], check.results)
