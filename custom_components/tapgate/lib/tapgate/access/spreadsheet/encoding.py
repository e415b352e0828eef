"""Tells Unicode, GBK and Windows-1252 apart, and refuses what reads well in none of them."""

import codecs
import re

from ...files import unicode_encoding
from .problems import BadSpreadsheet

SAVE_AS_CSV = 'save it as "CSV UTF-8"'

_NOT_CSV = {
    b"PK\x03\x04": "a workbook (.xlsx, .ods or .numbers)",
    b"\xd0\xcf\x11\xe0": "an Excel workbook (.xls)",
    b"%PDF-": "a PDF document",
}
_SAMPLE = 100_000
_BESIDE_LATIN = re.compile(r"(?<=[A-Za-z])[^\0-\x7f]|[^\0-\x7f](?=[a-z])")
# What other code pages, and stray UTF-8, look like when taken for Windows-1252.
_SIGN = "[¡-¬®-³µ¶\xb8-¿÷†‡‰\u02c6\u0192\u02dc\u201a\u201e]"
_NOT_WESTERN = re.compile(
    rf"[^\0-\x7f\xa0]{{4}}|[ÂÃ][\xa0-¿]|[a-z][À-ÞŠŒŽŸ]|[A-Z][À-ÞŠŒŽŸ][a-z]"
    rf"|[A-Za-z]{_SIGN}[a-z]|[£¥¯][a-z]{{2}}"
    rf"|[À-ÿ]{_SIGN}[^\0-\x7f]|(?<![A-Za-zÀ-ÿ])[À-ÿ]{{2,3}}(?![A-Za-zÀ-ÿ])"
)


def decode(content: bytes | str) -> tuple[str, str]:
    """The text, with its byte-order mark, and the codec that turns it back into these bytes."""
    start = content[:8].encode(errors="replace") if isinstance(content, str) else content
    for magic, kind in _NOT_CSV.items():
        if start.startswith(magic):
            raise BadSpreadsheet([(None, f"this is {kind}, not a CSV file; {SAVE_AS_CSV}")])
    if isinstance(content, str):
        return content, "utf-8"
    codec = unicode_encoding(content)
    is_marked = codec != "utf-8"
    if codec in ("utf-16", "utf-32"):
        codec += "-le" if content.startswith(codecs.BOM_LE) else "-be"
    codec = codec.removesuffix("-sig")
    try:
        return content.decode(codec), codec
    except UnicodeDecodeError as error:
        if not is_marked and (legacy := _legacy(content)):
            return legacy
        line = len(re.findall(r"\r\n?|\n", content[: error.start].decode(codec))) + 1
    problem = f"the text is not in Unicode, Windows-1252 or GBK throughout; {SAVE_AS_CSV}"
    raise BadSpreadsheet([(line, problem)])


def _legacy(content: bytes) -> tuple[str, str] | None:
    for codec, reads_well in (("gbk", _chinese), ("gb18030", _chinese), ("cp1252", _western)):
        try:
            text = content.decode(codec)
        except UnicodeDecodeError:
            continue
        first = len(text) - len(text.lstrip(bytes(range(128)).decode()))
        if reads_well(text[max(first - 1, 0) : first + _SAMPLE]):
            return text, codec
    return None


def _chinese(text: str) -> bool:
    """An accent and the letter after it also make a GBK character: a rare one, inside a word."""
    wide = re.sub(r"[\0-\x7f]+", "", text)
    common = len(wide.encode("gb2312", "ignore")) // 2
    return common * 2 >= len(wide) and len(_BESIDE_LATIN.findall(text)) * 2 <= len(wide)


def _western(text: str) -> bool:
    return not _NOT_WESTERN.search(text)
