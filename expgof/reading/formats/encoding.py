"""From text in any encoding to UTF-8 whose lines end in LF."""

import codecs
import re
from collections.abc import Sequence

import numpy as np

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.words import fold, is_known_word

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1a]")
_MARKUP = re.compile(rb"\s*<(\?xml|!doctype|html|table|head|meta)", re.IGNORECASE)
_PROBE = 2**16
CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp1255",
    "cp1256",
    "cp874",
    "cp1258",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
)


def decode(content: bytes, encoding: str | None, typed: Sequence[str] = ()) -> tuple[bytes, list[str]]:
    """The text, ending in a line feed, and a note if its encoding was a guess. Names that were typed can settle it."""
    notes: list[str] = []
    encoding = encoding or _wide_encoding(content)
    text = _recode(content, encoding) if encoding else content
    text = text.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    head = text[:4096]
    if len(_CONTROL.findall(head)) > min(2 + len(head) // 100, len(head) // 20):
        raise DataError.of("file_binary")
    # A stray NUL is harmless in a label, and in a value it still gets that cell refused.
    text = text.replace(b"\0", b"\x7f")
    is_ascii = text.isascii()
    if not is_ascii and not _is_utf8(text):
        start = re.search(rb"[\x80-\xff]", text).start()  # type: ignore[union-attr]
        probe = text[max(start - 80, 0) : start + _PROBE]
        if (encoding := _code_page_of(typed, probe)) is None:
            encoding = _guess_code_page(probe)
            notes.append(Note("encoding_guessed", "encoding", name=encoding))
        text = text.decode(encoding, errors="replace").encode()
    if _MARKUP.match(text[:1024]):
        raise DataError.of("not_a_table", kind="an HTML or XML page")
    if b"\r" in text:
        text = text.translate(None, b"\r") if _only_ends_lines(text) else re.sub(rb"\r+\n|\r", b"\n", text)
    text = text.replace(b"\f", b"")
    if not is_ascii:
        for mark, plain in (("\u2028", b"\n"), ("\x85", b"\n"), ("\ufeff", b""), ("\u200b", b"")):
            text = text.replace(mark.encode(), plain)
    if not text or text.isspace():
        raise DataError.of("file_empty")
    return text if text.endswith(b"\n") else text + b"\n", notes


def _only_ends_lines(text: bytes) -> bool:
    """Whether a line feed follows every carriage return."""
    codes = np.frombuffer(text, np.uint8)
    blocks = (codes[i : i + _PROBE + 1] for i in range(0, len(codes), _PROBE))
    return codes[-1] != 13 and not any(((block[:-1] == 13) & (block[1:] != 10)).any() for block in blocks)


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _recode(content: bytes, encoding: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except LookupError:
        raise DataError.of("unknown_encoding", "encoding", name=encoding) from None
    except ValueError:
        raise DataError.of("wrong_encoding", "encoding", name=encoding) from None


def _is_utf8(text: bytes) -> bool:
    try:
        return bool(text.decode())
    except UnicodeDecodeError:
        return False


def _code_page_of(typed: Sequence[str], probe: bytes) -> str | None:
    """The first code page in which the file holds a word that the user typed."""
    wanted = [word for name in typed for word in re.findall(r"\w+", fold(name)) if not word.isascii()]
    for page in CODE_PAGES if wanted else ():
        if set(wanted) & set(re.findall(r"\w+", fold(probe.decode(page, errors="replace")))):
            return page
    return None


def _guess_code_page(probe: bytes) -> str:
    """A header is too short for a detector, so look first for a familiar word, and then for Western accents."""
    odd = b" ".join(dict.fromkeys(re.findall(rb"[\w\x80-\xff]*[\x80-\xff][\w\x80-\xff]*", probe[:8192])))
    for page in CODE_PAGES:
        if any(
            is_known_word(word) and not word.isascii()
            for word in re.findall(r"[^\W\d_]{3,}", odd.decode(page, "replace"))
        ):
            return page
    if not re.search(rb"[\x80-\xff]{3}|([\x81-\x9f][\x40-\xff]){2}", odd):
        # These bytes are letters in Central Europe, and signs in the West.
        central = re.search(rb"(?i)[\x8d\x8f\x9d\x9f]|[a-z][\xb3\xb9\xbe\xbf][a-z]|[\xa3\xaf][a-z]", odd)
        return "cp1250" if central else "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(odd, cp_isolation=list(CODE_PAGES[:4] + CODE_PAGES[-4:])).best()
    return best.encoding if best else "cp1251"
