"""A file's words in Markdown. What each would have become was seen in Chromium."""

import pytest

from expgof.ui.text import plain


@pytest.mark.parametrize(
    ("words", "markdown"),
    [
        ("100. cycle", r"100\. cycle"),  # a list's number, which a cell hides
        ("2024)", r"2024\)"),
        ("paint:red", r"paint\:red"),  # a colour for nothing
        ("::note", r"\:\:note"),
        (">= 5", "\\>\u2060= 5"),  # ≥
        ("a ->", "a -\u2060\\>"),
        ("At 12:30, 1000.5", "At 12:30, 1000.5"),
    ],
)
def test_words_stay_as_written(words, markdown):
    assert plain(words) == markdown
