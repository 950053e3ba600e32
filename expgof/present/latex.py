"""Tables as LaTeX, in which text stays text. They need the package booktabs, and no other."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

PREAMBLE = r"% Needs \usepackage{booktabs}"

_IN_MATHS = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau "
    "υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega µmu ×times ÷div "
    "±pm ·cdot ≤leq ≥geq ≠neq ≈approx ∞infty ∂partial ∫int √surd ∝propto ℓell †dagger ‡ddagger →rightarrow"
)
"""Each sign, and then its command."""
_SPELLINGS = {
    **{word[0]: rf"${{\{word[1:]}}}$" for word in _IN_MATHS.split()},
    **{character: "\\" + character for character in "_%&#${}"},
    **{character: f"${character}$" for character in "<>|"},
    # At the start of a row, these would be read as part of the line break before it.
    **{character: f"{{{character}}}" for character in "[]*"},
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "`": r"\`{}",
    '"': r"\texttt{\char34}",
    "\u00a0": "~",
    **dict(zip("−–—…′°", ("$-$", "--{}", "---{}", r"\dots{}", "$'$", r"$^\circ$"), strict=True)),
    **dict(zip("‘’“”½¼", ("{`}", "{'}", "{``}", "{''}", "1/2", "1/4"), strict=True)),
    **dict(zip("ßøØæłŁ", (r"\ss{}", r"\o{}", r"\O{}", r"\ae{}", r"\l{}", r"\L{}"), strict=True)),
}
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_COMBINING, "`'^~=u.\"rHvc", strict=True))
_SCRIPTS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}
_NUMBER = re.compile(r"[-−]?\d")


def _spelt(text: str) -> str:
    letters: list[str] = []
    for character in text:
        parts = unicodedata.normalize("NFD", character)
        if character in _SPELLINGS:
            letters.append(_SPELLINGS[character])
        elif character.isspace():
            letters.append(" ")
        elif parts != character:
            letters.append(_spelt(parts))
        elif character in _ACCENTS and letters:
            letters[-1] = rf"\{_ACCENTS[character]}{{{letters[-1]}}}"
        elif character.isascii() and character.isprintable():
            letters.append(character)
        else:  # pdfTeX's fonts lack it, and would stop: its number at least tells two labels apart
            letters.append(f"{{[}}U+{ord(character):04X}{{]}}")
    return "".join(letters)


def escape(text: str) -> str:
    r"""LaTeX that prints this text.

    >>> print(escape("5% of T₁ & a_b"))
    5\% of T\textsubscript{1} \& a\_b
    """
    pieces = []
    for script, run in itertools.groupby(text, lambda one: _SCRIPTS.get(unicodedata.decomposition(one).split(" ")[0])):
        piece = "".join(run)
        if script:
            pieces.append(f"{script}{{{_spelt(unicodedata.normalize('NFKC', piece))}}}")
        else:  # two hyphens or apostrophes in a row would merge into another sign
            pieces.append("{}".join(map(_spelt, re.split(r"(?<=-)(?=[-–—])|(?<=')(?=')", piece))))
    return "".join(pieces)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        value = "" if pd.isna(value) is True else f"{value:g}" if isinstance(value, float) else str(value)
    return escape(re.sub(r"(?<![\w.-])-(?=\.?\d)", "−", value))


def _line(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _levels(labels: pd.Index) -> list[tuple[Any, ...]]:
    return list(labels) if isinstance(labels, pd.MultiIndex) else [(label,) for label in labels]


def _headings(columns: pd.Index, stub: list[str]) -> Iterator[str]:
    """A line for each level. Neighbours under one heading share it, over a short rule."""
    labels = _levels(columns)
    for level in range(columns.nlevels - 1):
        cells, rules = [""] * len(stub), []
        first = len(stub) + 1
        for key, run in itertools.groupby(label[: level + 1] for label in labels):
            width, heading = len(list(run)), _text(key[-1])
            cells.append(rf"\multicolumn{{{width}}}{{c}}{{{heading}}}")
            rules += [rf"\cmidrule(lr){{{first}-{first + width - 1}}}"] * bool(heading)
            first += width
        yield " ".join([_line(cells), *rules])
    yield _line([*stub, *(_text(label[-1]) for label in labels)])


def latex_table(
    table: pd.DataFrame,
    *,
    bold: ArrayLike = False,
    starred: ArrayLike = False,
    caption: str = "",
    notes: Sequence[str] = (),
    index: bool = True,
) -> str:
    """A `table` environment. Cells are printed as they are, so round them first; missing ones are left blank.

    `bold` and `starred` are booleans of the table's shape, taken by position. Rows and columns may have several
    levels. With `index=False` the rows' labels are left out.
    """
    is_bold, is_starred = (np.broadcast_to(np.asarray(marks, dtype=bool), table.shape) for marks in (bold, starred))
    stub = [_text(name) for name in table.index.names] if index else []
    cells = table.astype(object).to_numpy()
    numeric = [all(_NUMBER.match(str(cell)) for cell in column if _text(cell)) for column in cells.T]
    lines = [
        rf"\begin{{tabular}}{{{'l' * len(stub)}{''.join('r' if is_number else 'l' for is_number in numeric)}}}",
        r"\toprule",
        *_headings(table.columns, stub),
        r"\midrule",
    ]
    previous: tuple[Any, ...] = ()
    for i, label in enumerate(_levels(table.index)):
        outer = len(stub) - 1  # an outer label is printed once, at the head of its block
        if i and outer > 0 and label[0] != previous[0]:
            lines.append(r"\addlinespace")
        row = ["" if j < outer and label[: j + 1] == previous[: j + 1] else _text(label[j]) for j in range(len(stub))]
        for j, cell in enumerate(map(_text, cells[i])):
            row.append(
                (rf"\textbf{{{cell}}}" if is_bold[i, j] else cell) + (r"\rlap{$^*$}" if is_starred[i, j] else "")
            )
        lines.append(_line(row))
        previous = label
    return "\n".join(
        [
            PREAMBLE,
            r"\begin{table}[htbp]",
            r"\centering",
            *([rf"\caption{{{escape(caption)}}}"] if caption else []),
            *lines,
            r"\bottomrule",
            r"\end{tabular}",
            *(rf"\par\smallskip{{\footnotesize\raggedright {escape(note)}\par}}" for note in notes),
            r"\end{table}",
            "",
        ]
    )
