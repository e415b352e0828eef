"""Writing a dump to a card: all is checked and planned before the first write."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from ..cards.classic.access_bits import AccessBits
from ..cards.classic.card import ClassicCard
from ..cards.classic.layout import SECTOR_COUNTS, blocks_of, is_trailer, sector_of, trailer_of
from ..cards.classic.survey import OpenSector, Survey
from ..cards.classic.trailer import Trailer, check_change, write_trailer
from ..cards.identity import CardType
from ..cards.keys import Key, KeyType
from ..cards.sitting import Sitting
from ..cards.ultralight import FIRST_USER_PAGE, PageRefused, UltralightCard, last_user_page_of
from ..errors import CardError, NotPermitted, Refused
from .dump import ACCESS_BYTES, Dump, classic_type, known
from .reading import Progress, no_progress, stated_type
from .report import Report, Skip


class MalformedAccessBits(Refused):
    template = (
        "The access bits of sector {sector} in the dump are malformed, and would lock it for good. "
        "Nothing was written. Mend block {block} in the file."
    )


class NothingToRestore(Refused):
    template = "The dump holds nothing that could be written: all of it is unknown."


class NothingOpened(CardError):
    code = "wrong_key"
    template = "No key opens any of the dump's sectors on card {uid}. Add its keys with --key."


class DumpTooLarge(CardError):
    code = "out_of_range"
    template = (
        "The dump needs {unit} {needed}, but this card's last is {last}. Nothing was written."
    )


_Write = Callable[[], Awaitable[object]]
_Writes = dict[int, _Write]


def check_dump(dump: Dump) -> None:
    """Refuse a dump that is at fault whatever the card."""
    if not any(map(known, dump.rows[1 if dump.is_classic else FIRST_USER_PAGE :])):
        raise NothingToRestore
    for sector in range(SECTOR_COUNTS.get(dump.card.type, 0)):
        block = trailer_of(sector)
        if bits := known(dump.rows[block][ACCESS_BYTES][:3]):
            try:
                AccessBits.decode(bits)
            except ValueError:
                raise MalformedAccessBits(sector=sector, block=block) from None


async def restore(
    sitting: Sitting,
    dump: Dump,
    keys: Sequence[Key],
    report: Report,
    *,
    confirm: bool = False,
    progress: Progress = no_progress,
) -> None:
    """Write what differs, and fill in `report`, which also tells how far a failed restore came.

    The dump's own keys are tried too, so a second run finishes what the first began.
    """
    check_dump(dump)
    if dump.is_classic:
        writes = await _plan_blocks(ClassicCard(sitting), dump, keys, confirm, report, progress)
    else:
        writes = await _plan_pages(UltralightCard(sitting), dump, report)
    for done, (number, write) in enumerate(writes.items()):
        progress(done, len(writes))
        try:
            await write()
        except PageRefused:
            report.skipped[number] = Skip.PAGE_REFUSED
        else:
            report.written.append(number)


async def _plan_blocks(
    card: ClassicCard,
    dump: Dump,
    keys: Sequence[Key],
    confirm: bool,
    report: Report,
    progress: Progress,
) -> _Writes:
    for block, row in enumerate(dump.rows):
        if block == 0:
            report.skipped[block] = Skip.UID
        elif None in row:
            has_bits = is_trailer(block) and known(row[ACCESS_BYTES])
            report.skipped[block] = Skip.KEY_UNKNOWN if has_bits else Skip.UNKNOWN
    wanted = {n: data for n, row in enumerate(dump.rows) if n and (data := known(row))}
    sectors = sorted(set(map(sector_of, wanted)))
    _check_room(card.sitting.card.type, sectors[-1])
    survey, opened = Survey(card, keys), {}
    for done, sector in enumerate(sectors):
        progress(done, len(sectors))
        likely = [key for key_type in KeyType if (key := dump.key(sector, key_type))]
        if found := await survey.read(sector, likely):
            opened[sector] = found
    if not opened:
        raise NothingOpened(uid=card.sitting.card.uid)
    if card.sitting.card.type not in SECTOR_COUNTS and (stated := stated_type(opened.get(0))):
        _check_room(classic_type(trailer_of(max(opened)) + 1, stated), sectors[-1])
    writes = _Writes()
    for sector in sectors:
        mine = {n: wanted[n] for n in blocks_of(sector) if n in wanted}
        if sector in opened:
            writes |= _plan_sector(card, opened[sector], mine, confirm, report)
        else:
            report.skipped |= dict.fromkeys(mine, Skip.NO_KEY)
    # New keys and rights could shut out the writes that follow them.
    return {block: writes[block] for block in sorted(writes, key=is_trailer)}


def _check_room(kind: CardType, sector: int) -> None:
    if kind in SECTOR_COUNTS and sector >= SECTOR_COUNTS[kind]:
        raise DumpTooLarge(unit="sector", needed=sector, last=SECTOR_COUNTS[kind] - 1)


def _plan_sector(
    card: ClassicCard, opened: OpenSector, wanted: dict[int, bytes], confirm: bool, report: Report
) -> _Writes:
    writes = _Writes()
    lacks_data = False
    for block, data in wanted.items():
        if _holds(opened, block, data):
            report.unchanged.append(block)
        elif not is_trailer(block):
            if key := opened.key_among(opened.bits.data(block).write):
                writes[block] = partial(card.write, block, data, key)
            else:
                report.skipped[block], lacks_data = Skip.NOT_PERMITTED, True
        elif lacks_data and AccessBits.in_trailer(data).freezes:
            report.skipped[block] = Skip.WOULD_FREEZE
        elif write := _plan_trailer(card, opened, sector_of(block), Trailer.decode(data), confirm):
            writes[block] = write
        else:
            report.skipped[block] = Skip.NOT_PERMITTED
    return writes


def _plan_trailer(
    card: ClassicCard, opened: OpenSector, sector: int, new: Trailer, confirm: bool
) -> _Write | None:
    if (key := opened.key_among(opened.bits.trailer.write_keys)) is None:
        return None
    try:
        check_change(sector, opened.trailer, new, key.type, confirm=confirm)
    except NotPermitted:
        return None
    return partial(write_trailer, card, sector, new, key, confirm=confirm)


def _holds(opened: OpenSector, block: int, data: bytes) -> bool:
    if not is_trailer(block):
        return opened.data.get(block) == data
    new = Trailer.decode(data)
    same_keys = [opened.key(key_type) for key_type in KeyType] == [new.key_a, new.key_b]
    return same_keys and opened.trailer[ACCESS_BYTES] == data[ACCESS_BYTES]


async def _plan_pages(card: UltralightCard, dump: Dump, report: Report) -> _Writes:
    user_pages = range(FIRST_USER_PAGE, last_user_page_of(len(dump.rows)) + 1)
    wanted = {}
    for page, row in enumerate(dump.rows):
        if page in user_pages and (data := known(row)):
            wanted[page] = data
        else:
            report.skipped[page] = Skip.UNKNOWN if page in user_pages else Skip.NOT_USER_MEMORY
    if not wanted:
        raise NothingToRestore
    if (needed := max(wanted)) > (last := await card.last_user_page()):
        raise DumpTooLarge(unit="user page", needed=needed, last=last)
    held = await card.read(0, needed + 1)
    writes = _Writes()
    for page, data in wanted.items():
        if held[page * len(data) :].startswith(data):
            report.unchanged.append(page)
        else:
            writes[page] = partial(card.write, page, data)
    return writes
