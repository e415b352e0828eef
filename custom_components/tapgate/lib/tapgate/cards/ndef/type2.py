"""The NDEF area of an Ultralight or NTAG (NFC Forum Type 2 Tag, sections 2 and 6)."""

from collections.abc import Sequence
from functools import partial

from ...errors import NeedsConfirmation, WriteFailed
from ..ultralight import (
    COMMON_LAST_PAGE,
    FIRST_USER_PAGE,
    LOCK_PAGE,
    OTP_PAGE,
    PAGE_SIZE,
    UltralightCard,
)
from .area import EMPTY, Area, DamagedNdef, NotBlank, ReadOnlyNdef, Step
from .tlv import LOCK_CONTROL

_MAGIC, _VERSION = 0xE1, 0x10
# How many pages each dynamic lock bit locks, by the card's page count (NXP's NTAG data sheets).
_PAGES_PER_LOCK_BIT = {41: 2, 45: 2, 135: 16, 231: 16}


class _Type2Area(Area):
    unit_size = PAGE_SIZE

    def __init__(
        self, tag: UltralightCard, container: bytes, formatting: Sequence[Step] = ()
    ) -> None:
        super().__init__(container[2] * 8 // PAGE_SIZE, formatting)
        self._tag = tag
        self._marked_read_only = bool(container[3] & 0x0F)

    async def _fetch(self, first: int, last: int) -> bytes:
        count = min(max(last - first + 1, 4), self.size // PAGE_SIZE - first)
        return await self._tag.read(FIRST_USER_PAGE + first, count)

    async def store(self, unit: int, data: bytes) -> None:
        await self._tag.write(FIRST_USER_PAGE + unit, data)

    async def writable_size(self) -> int:
        """A container may claim more than there is, and the configuration lies just beyond."""
        if self.size <= _bytes_up_to(COMMON_LAST_PAGE):
            return self.size
        return min(self.size, _bytes_up_to(await self._tag.last_user_page()))

    async def check_writable(self, units: Sequence[int]) -> None:
        if self._marked_read_only:
            raise ReadOnlyNdef(problem="it is marked read-only")
        await _check_unlocked(self._tag, [FIRST_USER_PAGE + unit for unit in units])

    def reserved_by(self, kind: int, value: bytes) -> range:
        if len(value) != 3:
            raise DamagedNdef(problem="a control TLV has the wrong length")
        position, count, sizes = value
        start = ((position >> 4) << (sizes & 0x0F)) + (position & 0x0F)
        start -= FIRST_USER_PAGE * PAGE_SIZE
        count = count or 256
        # Lock control counts bits, and memory control bytes.
        return range(start, start + ((count + 7) // 8 if kind == LOCK_CONTROL else count))


def _bytes_up_to(last_page: int) -> int:
    return (last_page + 1 - FIRST_USER_PAGE) * PAGE_SIZE


async def _check_unlocked(tag: UltralightCard, pages: Sequence[int]) -> None:
    static = int.from_bytes((await tag.read(LOCK_PAGE))[2:], "little")
    locked = [page for page in pages if static >> page & 1]
    later = [page for page in pages if page > COMMON_LAST_PAGE]
    if later and (per_bit := _PAGES_PER_LOCK_BIT.get(await tag.page_count())):
        dynamic = int.from_bytes((await tag.read(await tag.last_user_page() + 1))[:2], "little")
        locked += [p for p in later if dynamic >> (p - COMMON_LAST_PAGE - 1) // per_bit & 1]
    if locked:
        raise ReadOnlyNdef(problem=f"page {min(locked)} is locked")


async def find_area(tag: UltralightCard) -> Area | None:
    container = await tag.read(OTP_PAGE)
    if container[0] != _MAGIC:
        return None
    if container[1] >> 4 != _VERSION >> 4 or container[3] >> 4:
        raise DamagedNdef(problem="it has an unknown version, or is marked as not to be read")
    return _Type2Area(tag, container)


async def blank_area(tag: UltralightCard, *, confirm: bool) -> Area:
    """The area that a tag without a capability container will have once it is formatted."""
    if any(await tag.read(OTP_PAGE)):
        raise NotBlank(problem="its one-time bits in page 3 are used for something else")
    last = await tag.last_user_page()
    await _check_unlocked(tag, range(OTP_PAGE, last + 1))
    if not confirm:
        raise NeedsConfirmation(
            risk="The card is not set up for NDEF. Doing so overwrites its data, "
            "and sets one-time bits for good."
        )
    container = bytes([_MAGIC, _VERSION, _bytes_up_to(last) // 8, 0])
    formatting = (
        partial(tag.write, FIRST_USER_PAGE, EMPTY.ljust(PAGE_SIZE, b"\0")),
        partial(_write_container, tag, container),
    )
    return _Type2Area(tag, container, formatting)


async def _write_container(tag: UltralightCard, container: bytes) -> None:
    await tag.write(OTP_PAGE, container, confirm=True)
    # For a one-time page, `write` takes the card's word.
    if await tag.read(OTP_PAGE) != container:
        raise WriteFailed(place=f"page {OTP_PAGE}")
