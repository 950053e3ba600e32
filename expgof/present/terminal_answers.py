"""A result in a terminal, in the page's order: warnings, the verdict, the numbers, what was read, and then tables."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence

from expgof.core.display import line_width, percent
from expgof.core.notes import Note, is_warning, warnings_among, worded
from expgof.inference.analysis import Analysis
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.groups.fits import GroupFits
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.present.answer import answer_of, answer_of_fits, code_of, why_not_fitted
from expgof.present.numbers import BEYOND, BEYOND_NOTE, quoted_rows
from expgof.present.results.analysis import notes_on_tests, result_facts
from expgof.present.results.events import NOT_CHECKS, unsaid_trend_facts
from expgof.present.results.groups import best_models, group_notes, groups_frame
from expgof.present.results.models import baseline_facts, fit_facts, fit_heading, unsaid_model_facts
from expgof.present.terminal import spelt_out

WIDTH = line_width("terminal")
_LONGEST_LABEL = 40
"""A longer one would leave its values too narrow a column, and so gets a line of its own."""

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

    def _wrapped(self, text: str, start: str = "") -> str:
        """A flag or a file's name is never broken, so that it can be copied."""
        later = " " * len(start)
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
        lines = []
        for label, value in rows:
            apart = len(label) > width
            lines += [self._wrapped(label, "  ")] * apart
            lines.append(self._wrapped(value, f"  {'' if apart else label:<{width}}  "))
        self._add([*lines, *(self._wrapped(note, "- ") for note in self._new(notes))], heading)

    def answer(self, sentences: Iterable[str], numbers: Iterable[tuple[str, str, str]]) -> None:
        """The numbers hang from the paragraph, whose last sentence often says where they come from."""
        start = len(self.blocks)
        self.say(sentences)
        self.table([(name, f"{value} ({span})") for name, value, span in numbers])
        self.blocks[start:] = ["\n".join(self.blocks[start:])]

    def folded(self, heading: str) -> str:
        return heading + " (--details says more)" * (not self.details)

    def read(self, what: str, notes: Iterable[str]) -> None:
        """One short remark runs on, and more are a list. Rounding too fine to matter takes three words."""
        notes = [note for note in notes if not is_warning(note)]
        rest = [note for note in notes if code_of(note) != "taken_as_exact"]
        if what and not self.details and rest != notes:
            what, notes = f"{what.removesuffix('.')}, taken as exact.", rest
        remarks, start = self._new(notes), self._shown(what)
        if len(remarks) <= 1:
            self.say(filter(None, [start, *remarks]))
        else:
            self._add([self._wrapped(remark, "- ") for remark in remarks], what)


def _what_was_read(sample: Sample, n: int | None = None, among: str = "") -> str:
    data = sample.data
    where = ", ".join(filter(None, [data.source, data.column and f'column "{data.column}"']))
    return f"Read {where}{': ' if where else ''}n = {n or sample.n:,}{among}."


def _tests(screen: _Screen, result: Analysis | ModelCheck, further: Mapping[str, Result]) -> None:
    """The verdict's p-value stands in its sentence, so its row is left out unless it is asked for."""
    facts = result_facts(result.verdict, further, result.skipped)
    notes = notes_on_tests(result.results, result.skipped, result.notes)
    asked = screen.details or list(further) == [result.verdict.test]
    screen.table(facts if asked else facts[1:], screen.folded("Tests, with statistic and p-value"), notes)


def _repeats_the_groups_table(sentence: str, analysis: Analysis) -> bool:
    """Where Holm's adjustment overturns a group's own verdict, that is said beside the verdict too."""
    adjusted = isinstance(sentence, Note) and sentence.code == "one_of_groups" and sentence.values
    return bool(adjusted and adjusted["reject"] == analysis.verdict.reject)


def _analysis(screen: _Screen, analysis: Analysis, what: str) -> None:
    answer = answer_of(analysis)
    meaning = [sentence for sentence in answer.meaning if not _repeats_the_groups_table(sentence, analysis)]
    screen.warn(answer.warnings)
    screen.answer([answer.verdict, *answer.closeness, *filter(None, [answer.promise]), *meaning], answer.numbers)
    screen.read(what, answer.notes)
    if analysis.trend:
        checks = [fact for fact in unsaid_trend_facts(analysis.trend) if screen.details or fact[0] not in NOT_CHECKS]
        screen.table(checks, "Other checks of the log" if analysis.unsteady else "Checks of the log")
    _tests(screen, analysis, analysis.results)
    if screen.details:
        screen.table([], "Details", answer.detail)


def _fits(screen: _Screen, fits: ModelFits, what: str) -> None:
    answer, quoted, level = answer_of_fits(fits), fits.quoted, percent(1 - fits.settings.alpha)
    not_fitted = why_not_fitted(fits)
    numbers = quoted_rows(quoted, quoted.numbers) if quoted and screen.details else answer.numbers
    screen.warn(answer.warnings)
    screen.answer([answer.verdict, *answer.meaning], numbers)
    screen.read(what, [note for note in answer.notes if note not in not_fitted])
    if not screen.details:
        heading = screen.folded(f"Models, with AIC, test, parameters and {level} intervals")
        screen.table(unsaid_model_facts(fits), heading if fits else "", not_fitted)
        return
    for fit in fits.values():
        screen.table(fit_facts(fit), fit_heading(fit))
    assumed = any(found.assumed for fit in fits.values() for found in fit.numbers.values())
    screen.table([], notes=[f"Intervals are {level}." + f" {BEYOND_NOTE}" * assumed, *not_fitted])


def _check(screen: _Screen, check: ModelCheck) -> None:
    terms, level = check.readable_coefficients().to_numpy(), percent(1 - check.verdict.alpha)
    ratios = [(f"Hazard ratio of {term}", ratio, f"{level} interval: {span}") for term, _, ratio, span, _ in terms]
    coefficients = [(term, f"{value}, p {'= ' * (p[0] != '<')}{p}") for term, value, *_, p in terms]
    direct = check.proportional_hazards if screen.details else None  # its p-value is in the verdict
    screen.warn(check.warnings)
    screen.answer(check.sentences, ratios)
    screen.read(_what_was_read(check.sample, len(check.residuals)), check.notes)
    screen.table([*coefficients, *baseline_facts(check)], "Coefficients and baseline, ± one standard error")
    _tests(screen, check, ({direct.test: direct} if direct else {}) | dict(check.results))


def _side_by_side(screen: _Screen, groups: GroupAnalysis) -> None:
    """A group's own p-value and its mean are in its section."""
    table = groups_frame(groups)[["Group", "n", "Events", "Holm's", "Verdict", "Rate ratio"]]
    rows = [["Group", "n", "Events", "Holm's p", "Verdict", "Rate ratio"], *table.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    facts = [(row[0], "  ".join(map(str.ljust, row[1:], widths[1:]))) for row in rows]
    starred = any(BEYOND in cell for cell in table["Rate ratio"])
    notes = [note for note in group_notes(groups) if starred or code_of(note) != "groups_assumed"]
    screen.say(groups.sentences)
    screen.table(facts, notes=notes)


def _concerns_a_number_not_shown(warning: Note, groups: GroupAnalysis | GroupFits) -> bool:
    """Such as the exponential's mean, in a group whose own verdict rejects it, though Holm's method does not."""
    if warning.code != "in_group" or code_of(note := warning.values["note"]) != "extrapolated":
        return False
    one = groups[warning.values["group"]]
    return note not in (answer_of(one) if isinstance(one, Analysis) else answer_of_fits(one)).warnings


def _groups(screen: _Screen, groups: GroupAnalysis | GroupFits) -> None:
    each: list[Analysis | ModelFits] = list(groups.values())
    shared = [note for note in each[0].notes if not is_warning(note) and all(note in one.notes for one in each)]
    warnings = [note for note in groups.warnings if not _concerns_a_number_not_shown(note, groups)]
    screen.warn(warnings)
    screen.said_of_all = set(warnings)
    notes = list(dict.fromkeys([*groups.data.notes, *shared] if isinstance(groups, GroupAnalysis) else shared))
    if isinstance(groups, GroupAnalysis):
        _side_by_side(screen, groups)
    else:
        screen.table(best_models(groups), Note("groups_best_models"))
    among = " in the groups tested" * bool(groups.skipped)
    screen.read(_what_was_read(each[0].sample, sum(one.sample.n for one in each), among), notes)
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
