"""Wording that the reader's errors and notes share."""

from collections.abc import Sequence

from expgof.core.display import join_words


def quote(text: str, most: int = 40) -> str:
    """Text from a file, on one short line and with nothing that a terminal would obey."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return f'"{shown}{"…" if len(text) > most else ""}"'


def quote_all(texts: Sequence[str], conjunction: str = "and", most: int = 12) -> str:
    shown = [quote(text) for text in texts[:most]]
    if len(texts) > most:
        shown.append(f"{len(texts) - most:,} more")
    return join_words(shown, conjunction)


def spell(option: str, value: str | None = None) -> str:
    """An option as the command line and as Python spell it."""
    flag = f"--{option.replace('_', '-')}"
    if value is None:
        return f"{flag} ({option}= in Python)"
    value = quote(value)[1:-1]
    return f'{flag} {value if value.isalnum() else quote(value)} ({option}="{value}" in Python)'
