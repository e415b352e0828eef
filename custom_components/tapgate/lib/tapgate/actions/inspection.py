"""The action that shows a whole card, without its keys."""

from collections.abc import Callable, Sequence

from ..cards.classic.access_bits import PRESETS, AccessBits
from ..cards.classic.layout import SECTOR_COUNTS, blocks_of, is_trailer, mask_keys, trailer_of
from ..cards.classic.value_block import decode_value
from ..cards.identity import CardType, Family
from ..cards.keys import Key, KeyType
from ..cards.radio import Capability
from ..cards.ultralight import FIRST_USER_PAGE, LOCK_PAGE, OTP_PAGE, last_user_page_of
from ..dumps.dump import Dump, filled, is_blank, known
from ..dumps.reading import CLASSIC_TYPES, NothingRead, PagesUnreadable, read_card
from ..errors import NotSupported
from .action import Action, CardCall, Result, Subject
from .fields import Field, Lookup

_KEYS = Field(
    "key",
    "Keys",
    "The names of keys to try, besides factory, mad and ndef.",
    Lookup.KEYS,
    example="office",
)
_PRESET_NAMES = {bits: name for name, bits in PRESETS.items()}


async def _inspect(call: CardCall, key: Sequence[Key] | None) -> Result:
    card, given = call.sitting.card, key or ()
    result = {**card.describe(), "uid_spellings": card.uid.spellings()}
    if card.type not in (*CLASSIC_TYPES, CardType.MIFARE_ULTRALIGHT):
        return result
    try:
        dump = await read_card(call.sitting, given)
    except (NothingRead, PagesUnreadable, NotSupported) as error:
        shut = [_shut_sector(n) for n in range(SECTOR_COUNTS.get(card.type, 0))]
        return {**result, **({"sectors": shut} if shut else {}), "note": str(error)}
    if not dump.is_classic:
        return {**result, "pages": [_page(dump, n) for n in range(len(dump.rows))]}

    def name_of(found: Key) -> str | None:
        # Only a shell can give a key that has no name.
        position = f"#{given.index(found) + 1}" if found in given else None
        return call.keyring.name_of(found) or position

    sectors = [_sector(dump, n, name_of) for n in range(SECTOR_COUNTS[dump.card.type])]
    return {**result, "sectors": sectors}


def _kind(block: int) -> str:
    return "manufacturer" if block == 0 else "trailer" if is_trailer(block) else "data"


def _shut_sector(sector: int) -> Result:
    blocks = [
        {"block": n, "kind": _kind(n), **dict.fromkeys(("data", "value", "rights"))}
        for n in blocks_of(sector)
    ]
    unknown = dict.fromkeys(("key_a", "key_b", "access_bits", "access", "frozen"))
    return {"sector": sector, **unknown, "blocks": blocks}


def _sector(dump: Dump, sector: int, name_of: Callable[[Key], str | None]) -> Result:
    trailer = dump.rows[trailer_of(sector)]
    if is_blank(trailer):
        return _shut_sector(sector)
    bits = AccessBits.in_trailer(filled(trailer))
    spelled = bits.encode().hex().upper()
    key_a, key_b = (key and name_of(key) for key in (dump.key(sector, t) for t in KeyType))
    return {
        "sector": sector,
        "key_a": key_a,
        "key_b": key_b,
        "access_bits": spelled,
        "access": _PRESET_NAMES.get(spelled),
        "frozen": bits.freezes,
        "blocks": [_block(dump, n, bits) for n in blocks_of(sector)],
    }


def _block(dump: Dump, block: int, bits: AccessBits) -> Result:
    kind, row, rights = _kind(block), dump.rows[block], bits.rights(block)
    data = mask_keys(block, filled(row)) if kind == "trailer" else known(row)
    value = decode_value(data) if data and kind == "data" else None
    if kind == "manufacturer":  # It is read-only, whatever the access bits say.
        rights = dict.fromkeys(rights, "") | {"read": rights["read"]}
    return {
        "block": block,
        "kind": kind if value is None else "value",
        "data": data and data.hex().upper(),
        "value": value,
        "rights": rights,
    }


def _page(dump: Dump, page: int) -> Result:
    if page < FIRST_USER_PAGE:
        kind = {LOCK_PAGE: "lock", OTP_PAGE: "one_time"}.get(page, "uid")
    else:
        kind = "data" if page <= last_user_page_of(len(dump.rows)) else "configuration"
    data = known(dump.rows[page])
    return {"page": page, "kind": kind, "data": data and data.hex().upper()}


ACTIONS = (
    Action(
        "inspect_card",
        "Inspect card",
        "Shows a card's type, its UID in each common spelling, and its sectors or pages with "
        "their rights and contents. Keys appear by name only.",
        Subject.CARD,
        _inspect,
        (_KEYS,),
        Capability.PRESENCE,
        families=tuple(Family),
        returns="`card_type`, and where known `atqa`, `sak`, `uid_decimal`, `random_uid` and "
        "`maybe_random_uid`, as in a scan; `uid_spellings`; `sectors` or `pages`, as "
        "[Dumps](dumps.md#the-result-of-inspect_card) describes; `note`, if nothing could be read",
    ),
)
