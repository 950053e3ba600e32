"""Text that is safe to print, in any encoding."""

import codecs
import re
import unicodedata

_OBEYED = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
"""Control characters but the tab and the new line, those that reorder a line, and those that cannot be encoded."""

_SIGNS = {
    "−": "-",
    "–": "-",
    "—": "--",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "…": "...",
    "′": "'",
    "″": "''",
    "±": "+/-",
    "×": "x",
    "·": "*",
    "÷": "/",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "∞": "inf",
    "½": "1/2",
    "¼": "1/4",
    "√": "sqrt",
    "∛": "cbrt",
    "∫": "integral",
    "†": "+",
    "‡": "++",
    "µ": "u",
    "λ": "lambda",
    "Λ": "Lambda",
    "Σ": "sum",
    "ℓ": "l",
    "\N{NO-BREAK SPACE}": " ",
    "\N{COMBINING MACRON}": "bar",
}
_NAMES = re.compile("(?<=Cram)é(?=r)|(?<=R)é(?=nyi)")
"""The accents in the tests' titles. Any other may be what tells two labels of a file apart, and so is not dropped."""

SPELL_OUT = "expgof.spell_out"
"""For ``errors=``: a character that the encoding lacks is spelt out, or failing that escaped, and is never "?"."""


def printable(text: str) -> str:
    """What a terminal would obey is spelt out, so labels that differ only there still differ."""
    return _OBEYED.sub(lambda found: ascii(found[0])[1:-1], text)


def _script(letter: str) -> str:
    """The mark that goes before a run of raised or lowered characters."""
    return {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(letter).partition(" ")[0], "")


def _in_ascii(text: str, place: int) -> str:
    letter = text[place]
    if letter in _SIGNS:
        return _SIGNS[letter]
    if _NAMES.match(text, place):
        return "e"
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    if mark := _script(letter):
        plain = unicodedata.normalize("NFKC", letter)
        return mark * (place == 0 or _script(text[place - 1]) != mark) + spelt_out(plain, "ascii")
    return ascii(letter)[1:-1]


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_in_ascii(error.object, place) for place in range(error.start, error.end)), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def spelt_out(text: str, encoding: str) -> str:
    """As a terminal in this encoding will show it. Text is wrapped and aligned after this, since γ becomes "gamma"."""
    return printable(text).encode(encoding, SPELL_OUT).decode(encoding)
