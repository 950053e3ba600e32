"""A result in a terminal, in the page's order: warnings, the verdict, the numbers, what was read, and then tables."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence

from expgof.core.display import line_width
from expgof.core.notes import is_warning, warnings_among, worded
from expgof.inference.analysis import Analysis
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.groups.fits import GroupFits
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.present.answer import answer_of, answer_of_fits
from expgof.present.numbers import BEYOND, BEYOND_NOTE
from expgof.present.results import describe
from expgof.present.results.analysis import notes_on_tests, result_facts
from expgof.present.results.events import trend_facts
from expgof.present.results.models import fit_facts, fit_heading, ranking
from expgof.present.terminal import spelt_out

WIDTH = line_width("terminal")
_LONGEST_LABEL = 40
"""A longer one would leave its values too narrow a column, and so is not aligned with the rest."""

Facts = Sequence[tuple[str, str]]


class _Screen:
    """Blocks of lines. ``details`` adds what the page folds away."""

    def __init__(self, encoding: str, details: bool) -> None:
        self.encoding, self.details = encoding, details
        self.blocks: list[str] = []
        self.said_of_all: set[str] = set()
        """What was said above the groups, and is not said again for each."""

    def _shown(self, text: str) -> str:
        return spelt_out(worded(text, "terminal"), self.encoding)

    def _wrapped(self, text: str, start: str = "", indent: int | None = None) -> str:
        """A flag or a file's name is never broken, so that it can be copied."""
        later = " " * (len(start) if indent is None else indent)
        lines = textwrap.wrap(
            text, WIDTH, initial_indent=start, subsequent_indent=later, break_on_hyphens=False, break_long_words=False
        )
        return "\n".join(lines) or start.rstrip()

    def _new(self, notes: Iterable[str]) -> list[str]:
        return [self._shown(note) for note in dict.fromkeys(notes) if note not in self.said_of_all]

    def _add(self, lines: Sequence[str], heading: str = "") -> None:
        if lines:
            self.blocks.append("\n".join([self._wrapped(self._shown(heading))] * bool(heading) + list(lines)))

    def warn(self, warnings: Iterable[str]) -> None:
        self.blocks += [self._wrapped(f"Warning: {warning}") for warning in self._new(warnings)]

    def say(self, sentences: Iterable[str]) -> None:
        if text := " ".join(map(self._shown, sentences)):
            self.blocks.append(self._wrapped(text))

    def table(self, facts: Facts, heading: str = "", notes: Iterable[str] = ()) -> None:
        rows = [(self._shown(label), self._shown(value)) for label, value in facts]
        width = max((len(label) for label, _ in rows if len(label) <= _LONGEST_LABEL), default=0)
        lines = [self._wrapped(value, f"  {label:<{width}}  ", width + 4) for label, value in rows]
        self._add([*lines, *(self._wrapped(note, "- ") for note in self._new(notes))], heading)

    def read(self, what: str, notes: Iterable[str]) -> None:
        """One short remark runs on, and more are a list."""
        remarks, start = self._new(note for note in notes if not is_warning(note)), self._shown(what)
        if len(remarks) <= 1:
            self.say(filter(None, [start, *remarks]))
        else:
            self._add([self._wrapped(remark, "- ") for remark in remarks], what)


def _what_was_read(sample: Sample, n: int | None = None) -> str:
    data = sample.data
    where = ", ".join(filter(None, [data.source, data.column and f'column "{data.column}"']))
    return f"Read {where}{': ' if where else ''}n = {n or sample.n:,}."


def _tests(screen: _Screen, result: Analysis | ModelCheck, further: Mapping[str, Result]) -> None:
    """The verdict's p-value stands in its sentence, so its row is left out unless it is asked for."""
    facts = result_facts(result.verdict, further, result.skipped)
    notes = notes_on_tests(result.results, result.skipped, result.notes)
    asked = screen.details or list(further) == [result.verdict.test]
    heading = "Tests, with statistic and p-value" + " (--details says more)" * (not screen.details)
    screen.table(facts if asked else facts[1:], heading, notes)


def _analysis(screen: _Screen, analysis: Analysis, what: str) -> None:
    answer = answer_of(analysis)
    screen.warn(answer.warnings)
    screen.say([answer.verdict, *answer.closeness, *filter(None, [answer.promise]), *answer.meaning])
    screen.table([(name, f"{value} ({span})") for name, value, span in answer.numbers])
    screen.read(what, answer.notes)
    if analysis.trend:
        quoted = [name for name, *_ in answer.numbers]
        screen.table([fact for fact in trend_facts(analysis.trend) if fact[0] not in quoted], "Checks of the log")
    _tests(screen, analysis, analysis.results)
    if screen.details:
        screen.table([], "Details", answer.detail)


def _fits(screen: _Screen, fits: ModelFits, what: str) -> None:
    answer, described = answer_of_fits(fits), describe(fits)
    models = ranking(fits)
    screen.warn(answer.warnings)
    screen.say(described.heading)
    screen.table([fact for fact in described.facts if fact[0] not in set(models.Model)])
    no_star = not (screen.details or BEYOND in screen.blocks[-1])
    notes = [note.replace(BEYOND_NOTE, "") if no_star and BEYOND_NOTE in note else note for note in described.notes]
    screen.read(what, notes)
    if screen.details:
        for fit in fits.values():
            screen.table(fit_facts(fit), fit_heading(fit))
        return
    verdicts, parameters = dict(described.facts), zip(models.Model, models.Parameters, strict=True)
    rows = [row for model, own in parameters for row in [(model, verdicts[model]), ("", own)] if row[1]]
    screen.table(rows, "Models, with AIC, test and parameters (--details says more)")


def _check(screen: _Screen, check: ModelCheck) -> None:
    described, direct = describe(check), check.proportional_hazards
    further = ({direct.test: direct} if direct else {}) | dict(check.results)
    tests = {label for label, _ in result_facts(check.verdict, further, check.skipped)}
    screen.warn(warnings_among(check.notes))
    screen.say(described.heading)
    screen.table([fact for fact in described.facts if fact[0] not in tests])
    screen.read("", check.notes)
    _tests(screen, check, further)


def _groups(screen: _Screen, groups: GroupAnalysis | GroupFits) -> None:
    described = describe(groups)
    each: list[Analysis | ModelFits] = list(groups.values())
    shared = [note for note in each[0].notes if not is_warning(note) and all(note in one.notes for one in each)]
    warnings = warnings_among(described.notes)
    screen.warn(warnings)
    notes = list(dict.fromkeys([*groups.data.notes, *shared] if isinstance(groups, GroupAnalysis) else shared))
    if isinstance(groups, GroupAnalysis):
        screen.say(described.heading)
        screen.table(described.facts, notes=[note for note in described.notes if note not in (*notes, *warnings)])
    screen.read(_what_was_read(each[0].sample, sum(one.sample.n for one in each)), notes)
    # A group's warning stands above with the group's name before it.
    above = [note for one in each for note in warnings_among(one.notes) if any(note in told for told in warnings)]
    screen.said_of_all = {*notes, *above}
    for name, one in zip(groups, each, strict=True):
        screen.say([f"== {name} =="])
        if isinstance(one, Analysis):
            _analysis(screen, one, "")  # its n is in the table of groups
        else:
            _fits(screen, one, f"n = {one.sample.n:,}.")


def terminal_text(
    result: Analysis | ModelFits | ModelCheck | GroupAnalysis | GroupFits, encoding: str, *, details: bool = False
) -> str:
    screen = _Screen(encoding, details)
    if isinstance(result, Analysis):
        _analysis(screen, result, _what_was_read(result.sample))
    elif isinstance(result, ModelFits):
        _fits(screen, result, _what_was_read(result.sample))
    elif isinstance(result, ModelCheck):
        _check(screen, result)
    else:
        _groups(screen, result)
    return "\n\n".join(screen.blocks)
