"""Writes a note's sentence for the reader at hand.

A sentence is a ``str.format`` template, or a function of the note's values that picks one. Beyond the usual formats:

    {@dayfirst}  {@rounding=down}   an option, as this reader knows it; with a value
    {name:@}     {value:@until}     the option that a value names; an option set to a value
    {options:set}                   a mapping of options to their values
    {count:#row}                    "1 row", "2,000 rows"
    {rows:rows}  {rows:positions}   "rows 14 and 31"
    {column:q}   {names:qand}  {names:qor}     text from a file, quoted and made harmless
    {items:and}  {items:or}  {items:each}      a list in words; sentences in a row
    {spec:test}                     a test: its title in the app, its spec elsewhere
    {mean:n}     {shape:n3}  {level:pct}  {pvalue:p}  {seconds:time}

A note among the values is worded for the same reader, and a plain {clause} that is None is left out.
"""

import json
import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from string import Formatter
from typing import Any

from expgof.core.display import duration, join_words, name_rows, number, percent, plural, pvalue_text
from expgof.core.notes import Audience, worded
from expgof.observations.options import OPTIONS
from expgof.present.messages import PHRASES
from expgof.present.titles import test_title
from expgof.reading.choosing.options import OFF, ROLES

SENTENCES = PHRASES.sentences
_DECLARED = {name: option.control for name, option in OPTIONS.items() if option.control}
CONTROLS = PHRASES.controls | {name: control.label for name, control in _DECLARED.items()}
"""The label of each option's control in the app."""
CHOICES = PHRASES.choices | {
    (name, value): title for name, control in _DECLARED.items() for value, title in control.titles.items()
}
"""The label of an option's value in the app, where it has one."""
FLAGS = {"groups": "--by"} | {name: f"--{option.read_as}" for name, option in OPTIONS.items() if option.read_as}
"""The flags that need not be spelt like their keywords."""

_SWITCHES = {"True": "--{}", "False": "--no-{}", "None": "--{} none"}
_LONGEST_VALUE = 200


def quote(text: object, most: int = 40) -> str:
    """Text from a file, on one short line and with nothing that a terminal would obey."""
    text = str(text)
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return f'"{shown}{"…" if len(text) > most else ""}"'


def _quote_all(texts: Sequence[object], conjunction: str, most: int = 12) -> str:
    more = [f"{len(texts) - most:,} more"] if len(texts) > most else []
    return join_words([*map(quote, texts[:most]), *more], conjunction)


def spell(option: str, audience: Audience, value: str | None = None, *, text: bool = False) -> str:
    """An option, perhaps set to a value, as this reader knows it. It can be typed as it stands.

    With ``text`` the value is a name or a label from a file, even if it reads "False" or "1".
    """
    if audience == "app" and option in ROLES and value == OFF:  # the app has a menu for each column, not each role
        return "the role “Unused”"
    if audience == "app":
        control = f"“{CONTROLS.get(option, option.replace('_', ' ').capitalize())}”"
        return control if value is None else f"{control} set to “{CHOICES.get((option, value), quote(value)[1:-1])}”"
    if audience == "python":
        bare = not text and re.fullmatch(r"True|False|None|-?\d+(\.\d+)?(e[-+]?\d+)?", value or "")
        return f"{option}={'' if value is None else value if bare else _python_text(value)}"
    flag = FLAGS.get(option, f"--{option.replace('_', '-')}")
    if value in _SWITCHES and not text:
        return "--monthfirst" if (option, value) == ("dayfirst", "False") else _SWITCHES[value].format(flag[2:])
    return flag if value is None else f"{flag}{'=' if value.startswith('-') else ' '}{_shell_word(value)}"


def _python_text(value: str) -> str:
    return json.dumps(quote(value, _LONGEST_VALUE)[1:-1], ensure_ascii=False)


def _shell_word(value: str) -> str:
    """Double quotes serve in every shell, Windows' too. Only single ones keep a POSIX shell from expanding the text."""
    shown = quote(value, _LONGEST_VALUE)
    if re.fullmatch(r"[\w.+-]*[\w+-]", shown[1:-1]):  # a last dot would run into the sentence's
        return shown[1:-1]
    return shlex.quote(shown[1:-1]) if re.search(r'["$`\\!]', shown[1:-1]) else shown


def _spell_all(options: Mapping[str, Any], audience: Audience) -> str:
    spelt = []
    for option, given in options.items():
        values = given if isinstance(given, list) else [given]
        if audience == "python" and len(values) > 1:
            spelt.append(f"{option}=[{', '.join(map(_python_text, values))}]")
            continue
        for value in values:
            written = f"{value:.12g}" if isinstance(value, float) else str(value)
            spelt.append(spell(option, audience, written, text=isinstance(value, str)))
    return {"python": ", ", "terminal": " ", "app": " and "}[audience].join(spelt)


class _Writer(Formatter):
    def __init__(self, audience: Audience) -> None:
        self.audience = audience

    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        if not field_name.startswith("@"):
            return super().get_field(field_name, args, kwargs)
        option, _, value = field_name[1:].partition("=")
        return spell(option, self.audience, value or None), field_name

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return ""
        if format_spec == "@":
            return spell(value, self.audience)
        if format_spec.startswith("@"):
            return spell(format_spec[1:], self.audience, f"{value:.6g}" if isinstance(value, float) else str(value))
        if format_spec == "set":
            return _spell_all(value, self.audience)
        if format_spec == "test":
            return test_title(value, with_default=False) if self.audience == "app" else str(value)
        if format_spec.startswith("#"):
            return plural(int(value), format_spec[1:])
        if format_spec in ("and", "or", "each"):
            items = [worded(item if isinstance(item, str) else str(item), self.audience) for item in value]
            return " ".join(items) if format_spec == "each" else join_words(items, format_spec)
        if digits := re.fullmatch(r"n(\d?)", format_spec):
            return number(float(value), int(digits[1] or 4))
        if format_spec in _FORMATS:
            return _FORMATS[format_spec](value)
        return format(worded(value, self.audience) if isinstance(value, str) else value, format_spec)


_FORMATS: dict[str, Callable[[Any], str]] = {
    "rows": name_rows,
    "positions": lambda places: name_rows(places, "position"),
    "q": quote,
    "qand": lambda texts: _quote_all(texts, "and"),
    "qor": lambda texts: _quote_all(texts, "or"),
    "pct": percent,
    "p": lambda pvalue: "p < 0.0001" if pvalue < 1e-4 else f"p = {pvalue_text(pvalue)}",
    "time": duration,
}


def write(code: str, values: Mapping[str, Any], audience: Audience) -> str:
    template = SENTENCES[code]
    return _Writer(audience).vformat(template if isinstance(template, str) else template(values), (), values).strip()
