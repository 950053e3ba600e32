import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from expgof.present.latex import escape, latex_table

AWKWARD = ["a_b", "5% & up", r"\input{x}", "[0, 1]", "*#$^~", "<a>|b", "Cramér–von Mises", "γ = −0.5", "Tₙ χ²", "a--b"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a_b & 5%", r"a\_b \& 5\%"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("Cramér–von", r"Cram\'{e}r--{}von"),
        ("γ ≤ 1", r"${\gamma}$ ${\leq}$ 1"),
        ("T₁₀ x²", r"T\textsubscript{10} x\textsuperscript{2}"),
        ("a--b\n\nc", "a-{}-b  c"),
        ("合", "{[}U+5408{]}"),
    ],
)
def test_text_stays_text(text, expected):
    assert escape(text) == expected


def test_headings_of_several_levels_and_marked_cells():
    rows = pd.MultiIndex.from_tuples([("W", 20), ("W", 50), ("G", 20)], names=["Law", "n"])
    columns = pd.MultiIndex.from_tuples([("5%", "a"), ("5%", "b"), ("1%", "a")])
    table = pd.DataFrame([[1, 2, -3.5], [4, 5, np.nan], [7, 8, 9]], rows, columns)
    lines = latex_table(table, bold=table == 2, starred=table == 7).splitlines()
    assert lines[lines.index(r"\begin{tabular}{llrrr}") + 2 : lines.index(r"\bottomrule")] == [
        r" &  & \multicolumn{2}{c}{5\%} & \multicolumn{1}{c}{1\%} \\ \cmidrule(lr){3-4} \cmidrule(lr){5-5}",
        r"Law & n & a & b & a \\",
        r"\midrule",
        r"W & 20 & 1 & \textbf{2} & $-$3.5 \\",
        r" & 50 & 4 & 5 &  \\",
        r"\addlinespace",
        r"G & 20 & 7\rlap{$^*$} & 8 & 9 \\",
    ]


def printed(latex, folder):
    """The text of the PDF that TeX makes of it."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("pdflatex and pdftotext are not both on the PATH")
    document = "\n".join([r"\documentclass{article}\usepackage{booktabs}\begin{document}", latex, r"\end{document}"])
    (folder / "table.tex").write_text(document, encoding="ascii")
    run = subprocess.run(["pdflatex", "-halt-on-error", "table.tex"], cwd=folder, input=b"", capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-1000:]
    return subprocess.check_output(["pdftotext", "-layout", "table.pdf", "-"], cwd=folder, text=True, encoding="utf-8")


def test_any_label_compiles(tmp_path):
    every = "".join(map(chr, [*range(0x180), *range(0x300, 0x3D0), *range(0x2010, 0x20A0), *range(0x2200, 0x2270)]))
    table = pd.DataFrame({"x & y": AWKWARD}, index=AWKWARD)
    text = printed(latex_table(table, bold=True, caption=" ".join(AWKWARD), notes=[" ".join(every), every]), tmp_path)
    for label in ("5% & up", r"\input{x}", "[0, 1]", "a--b"):
        assert text.count(label) >= 2, label
