"""The records of a message, and Home Assistant's tag URLs among them."""

import codecs
import re
from collections.abc import Iterable, Mapping
from typing import Any

from ... import schema
from .area import DamagedNdef

# Has `text`, or `uri` and perhaps `tag_id`, or else `type` and `data`.
Record = Mapping[str, str]

TAG_URL = "https://www.home-assistant.io/tag/"
# More than any card holds.
_MAX_CHARACTERS = 4096
_TEXT, _URI = "urn:nfc:wkt:T", "urn:nfc:wkt:U"
_UTF16, _LANGUAGE_LENGTH = 0x80, 0x3F


def parse_text(raw: object) -> str:
    return schema.bounded_text(raw, _MAX_CHARACTERS)


def parse_uri(raw: object) -> str:
    uri = parse_text(raw).strip()
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9+.-]*:\S+", uri) or not uri.isprintable():
        raise ValueError("expected a URI with its scheme and no spaces, such as tel:+15550100")
    return uri


def parse_tag_id(raw: object) -> str:
    tag_id = schema.identifier(raw)
    if tag_id.startswith(TAG_URL):
        raise ValueError("expected the tag's id alone; give a whole URL as uri")
    if re.search(r"[\s%?#]", tag_id):
        raise ValueError("expected an id without spaces, %, ? or #, which a URL would change")
    return tag_id


def _ndeflib() -> Any:
    """Imported late: Home Assistant loads the integration before it installs the requirements."""
    import ndef

    return ndef


def encode_text(text: str) -> bytes:
    return _encode(_ndeflib().TextRecord(text))


def encode_uri(uri: str) -> bytes:
    return _encode(_ndeflib().UriRecord(uri))


def _encode(record: Any) -> bytes:
    return b"".join(_ndeflib().message_encoder([record]))


def decode(message: bytes) -> list[Record]:
    ndef = _ndeflib()
    try:
        # Without known types, so that a record that is only passed on is not parsed.
        records = _join_chunks(ndef.message_decoder(message, known_types={}))
        # Many tools format a card with one record of no type.
        return [_describe(kind, data) for kind, data in records if kind]
    except (ndef.DecodeError, ValueError):
        # ndeflib's message may quote the card, and an error is no place for a stranger's text.
        raise DamagedNdef(problem="its records are malformed") from None


def _join_chunks(records: Iterable[Any]) -> list[tuple[str, bytes]]:
    joined: list[tuple[str, bytes]] = []
    for record in records:
        kind, data = joined.pop() if record.type == "unchanged" and joined else (record.type, b"")
        joined.append((kind, data + record.data))
    return joined


def _describe(kind: str, data: bytes) -> Record:
    if kind not in (_TEXT, _URI):
        return {"type": kind, "data": data.hex().upper()}
    if kind == _TEXT and data and data[0] & _UTF16:
        # Without a byte order mark the text is big-endian; ndeflib would use this computer's order.
        start = 1 + (data[0] & _LANGUAGE_LENGTH)
        if not data.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE), start):
            data = data[:start] + codecs.BOM_UTF16_BE + data[start:]
    ndef = _ndeflib()
    [record] = ndef.message_decoder(_encode(ndef.Record(kind, data=data)))
    if kind == _TEXT:
        return {"text": record.text}
    # `iri` is what the card holds, where `uri` would escape a query's own punctuation.
    if record.iri.startswith(TAG_URL):
        return {"uri": record.iri, "tag_id": record.iri.removeprefix(TAG_URL)}
    return {"uri": record.iri}
