"""Actions on a card's NDEF message."""

from collections.abc import Mapping
from typing import Any

from ..cards.ndef import read_message, records, write_message
from ..cards.radio import Capability
from ..errors import UsageError
from .action import Action, CardCall, Result, Subject
from .fields import CONFIRM, Field, Text

_CONTENTS = (
    Field("text", "Text", "Text to write.", Text(records.parse_text), example="Hello"),
    Field("uri", "URI", "A link to write.", Text(records.parse_uri), example="tel:+15550100"),
    Field(
        "tag_id",
        "Tag ID",
        "The id of a Home Assistant tag, to write as that tag's URL.",
        Text(records.parse_tag_id),
        example="kitchen-light",
    ),
)


class NotOneContent(UsageError):
    template = "Give exactly one of text, uri and tag_id."


def _guard(values: Mapping[str, Any]) -> None:
    if sum(values[field.name] is not None for field in _CONTENTS) != 1:
        raise NotOneContent


async def _read(call: CardCall) -> Result:
    return {"records": records.decode(await read_message(call.sitting))}


async def _write(
    call: CardCall, text: str | None, uri: str | None, tag_id: str | None, confirm: bool
) -> Result:
    if text is None:
        message = records.encode_uri(uri or f"{records.TAG_URL}{tag_id}")
    else:
        message = records.encode_text(text)
    await write_message(call.sitting, message, confirm=confirm)
    return {"records": records.decode(message)}


ACTIONS = (
    Action(
        "read_ndef",
        "Read NDEF",
        "Reads the NDEF message of an NTAG, Ultralight or MIFARE Classic card.",
        Subject.CARD,
        _read,
        needs=Capability.CLASSIC,
        returns="`records`: each with `text`, or `uri` and for a Home Assistant tag also `tag_id`, "
        "or else `type` and `data` in hex",
    ),
    Action(
        "write_ndef",
        "Write NDEF",
        "Replaces the NDEF message of an NTAG, Ultralight or MIFARE Classic card with a text, "
        "a URI or a Home Assistant tag. A blank card is formatted first.",
        Subject.CARD,
        _write,
        (*_CONTENTS, CONFIRM),
        Capability.CLASSIC,
        guard=_guard,
        audited=(),
        returns="`records`: as read_ndef will return them",
    ),
)
