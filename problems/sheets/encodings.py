"""The text in a file's bytes, whichever program saved it."""

import codecs
import re

from problems.sheets.sheet import SheetError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_MAC_ROMAN = re.compile(rb"(?<![\x80-\xff])[\xd0\xd1]\d|[a-z][\x87-\x89\x8d-\x90][a-z]")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|\xa3\xad|\xa1[\xaa\xdd]")
_SAMPLE = 20_000


def storable(text: str) -> str:
    """Without NUL or half a surrogate pair, which a database will not store."""
    if "\0" in text:
        text = text.replace("\0", "")
    if text.isascii() or not _SURROGATE.search(text):
        return text
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def decode(data: bytes) -> str:
    text = data.decode(_encoding(data), errors="replace").rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise SheetError("This file is not a table of text. Save it as CSV or XLSX.")
    return storable(text)


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE].rstrip(b"\x00")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _legacy_encoding(sample)
    return "utf-8"


def _legacy_encoding(sample: bytes) -> str:
    """Windows-1252 unless there is evidence against it: detectors guess badly on a few accents."""
    if re.search(rb"\x81\x7c\d", sample):  # a minus sign
        return "cp932"
    if _MAC_ROMAN.search(sample):
        return "mac-roman"
    if not _NOT_WESTERN.search(sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    return best.encoding if best else "cp1252"
