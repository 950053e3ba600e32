"""From text in any encoding to UTF-8 whose lines end in LF or CR LF."""

import codecs
import re

from expgof.core.errors import DataError
from expgof.reading.buffers import has_lone_returns
from expgof.reading.messages import quote, spell
from expgof.reading.source import FORMATS

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1a]")
_MARKUP = re.compile(rb"\s*(<(\?xml|!doctype|html|table|head|meta)|\[?\s*\{\s*\")", re.IGNORECASE)
_PROBE = 2**16


def decode(content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text, ending in a line feed, and a note if its encoding was a guess."""
    notes: list[str] = []
    encoding = encoding or _wide_encoding(content)
    text = _recode(content, encoding) if encoding else content
    text = text.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    head = text[:4096]
    if len(_CONTROL.findall(head)) > min(2 + len(head) // 100, len(head) // 20):
        raise DataError(f"The file is binary, not a table that can be read. {FORMATS}")
    # A stray NUL is harmless in a label, and in a value it still gets that cell refused.
    text = text.replace(b"\0", b"\x7f")
    is_ascii = text.isascii()
    if not is_ascii and not _is_utf8(text):
        encoding = _legacy_encoding(text)
        text = text.decode(encoding, errors="replace").encode()
        if encoding != "cp1252":
            notes.append(f"Read the text as {encoding}. If names look wrong, set {spell('encoding')}.")
    if _MARKUP.match(text[:1024]):
        raise DataError(f"The file holds HTML, XML or JSON records, not a plain table. {FORMATS}")
    if has_lone_returns(text):
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not is_ascii:
        for mark, plain in (("\u2028", b"\n"), ("\x85", b"\n"), ("\ufeff", b""), ("\u200b", b"")):
            text = text.replace(mark.encode(), plain)
    if not text or text.isspace():
        raise DataError("The file is empty.")
    return text if text.endswith(b"\n") else text + b"\n", notes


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
        raise DataError(f"Unknown encoding {quote(encoding)}. Try utf-8, utf-16 or cp1252.", "encoding") from None
    except ValueError:
        raise DataError(
            f"The file is not valid {encoding} text: it is binary, cut short or in another encoding. "
            f"Name that with {spell('encoding')}.",
            "encoding",
        ) from None


def _is_utf8(text: bytes) -> bool:
    try:
        return bool(text.decode())
    except UnicodeDecodeError:
        return False


def _legacy_encoding(text: bytes) -> str:
    """Western text has its accents one or two at a time; on so little evidence a detector does worse."""
    head = text[:_PROBE]
    if not re.search(rb"[\x80-\xff]{3}|([\x81-\x9f][\x40-\xff]){2}", head):
        return "cp1252"
    from charset_normalizer import from_bytes

    common = ["cp1252", "cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1250"]
    best = from_bytes(head.rpartition(b"\n")[0] or head, cp_isolation=common).best()
    return best.encoding if best else "cp1252"
