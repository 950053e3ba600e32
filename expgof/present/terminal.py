"""Text that is safe to print."""

import re

_OBEYED = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
"""Control characters but the tab and the new line, those that reorder a line, and those that cannot be encoded."""


def printable(text: str) -> str:
    """What a terminal would obey is spelt out, so labels that differ only there still differ."""
    return _OBEYED.sub(lambda found: ascii(found[0])[1:-1], text)
