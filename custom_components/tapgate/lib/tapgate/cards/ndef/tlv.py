"""Finding and replacing the message among an area's TLVs (NFC Forum Type 2 Tag, section 2.3)."""

from collections.abc import Sequence
from functools import partial

from ...errors import (
    CardError,
    CardLeft,
    NeedsConfirmation,
    ReaderOffline,
    TapgateError,
    WriteFailed,
    WriteUnconfirmed,
)
from .area import EMPTY, Area, DamagedNdef, Step

NULL, LOCK_CONTROL, MEMORY_CONTROL, MESSAGE, PROPRIETARY, TERMINATOR = 0, 1, 2, 3, 0xFD, 0xFE
_LONG = 0xFF


class MessageTooLarge(CardError):
    code = "too_large"
    template = "The message takes {size} bytes, and the card has room for {room}. Shorten it."


class MessageUnconfirmed(WriteUnconfirmed):
    template = "{cause} The card holds the old message, the new one or an empty one."


class MessageInterrupted(MessageUnconfirmed):
    code = CardLeft.code


class MessageUnfinished(MessageUnconfirmed):
    code = WriteFailed.code


class _Cursor:
    """Walks an area, around the bytes that control TLVs reserve."""

    def __init__(self, area: Area) -> None:
        self._area = area
        self.ahead = list(range(area.size))
        # Everything after the control TLVs.
        self.usable = self.ahead

    async def peek(self) -> int:
        """The next TLV's type. The area's end counts as a terminator."""
        return (await self._area.read(self.ahead[:1]))[0] if self.ahead else TERMINATOR

    def skip(self, count: int) -> list[int]:
        if count > len(self.ahead):
            raise DamagedNdef(problem="a length in it runs past the end of the card")
        offsets, self.ahead = self.ahead[:count], self.ahead[count:]
        return offsets

    async def skip_tlv(self) -> list[int]:
        """Return the offsets of its value."""
        _, length = await self._area.read(self.skip(2))
        if length == _LONG:
            length = int.from_bytes(await self._area.read(self.skip(2)))
        return self.skip(length)

    async def seek_message(self) -> list[int]:
        """Stop at the message, or where the TLVs end. Return the offsets that a message may use."""
        free = self.ahead
        while (kind := await self.peek()) not in (MESSAGE, TERMINATOR):
            if kind == NULL:
                self.skip(1)
                continue
            value = await self.skip_tlv()
            if kind in (LOCK_CONTROL, MEMORY_CONTROL):
                reserved = self._area.reserved_by(kind, await self._area.read(value))
                self.usable = self.ahead = [n for n in self.ahead if n not in reserved]
            free = self.ahead
        return self.ahead or free

    async def tlvs_after_message(self) -> bytes:
        """The proprietary ones. Anything else there is what a longer message left behind."""
        kept = b""
        try:
            if await self.peek() == MESSAGE:
                await self.skip_tlv()
                while (kind := await self.peek()) in (NULL, PROPRIETARY):
                    if kind == NULL:
                        self.skip(1)
                    else:
                        kept += _tlv(kind, await self._area.read(await self.skip_tlv()))
        except DamagedNdef:
            pass  # Writing is how a damaged message is mended.
        return kept


def _tlv(kind: int, value: bytes) -> bytes:
    length = len(value)
    return bytes([kind, length] if length < _LONG else [kind, _LONG, *length.to_bytes(2)]) + value


async def read_message(area: Area) -> bytes:
    cursor = _Cursor(area)
    await cursor.seek_message()
    return await area.read(await cursor.skip_tlv()) if await cursor.peek() == MESSAGE else b""


async def write_message(area: Area, message: bytes, *, confirm: bool) -> None:
    cursor = _Cursor(area)
    try:
        offsets = await cursor.seek_message()
        kept = await cursor.tlvs_after_message()
    except DamagedNdef:
        if not confirm:
            risk = "The card holds data that is not NDEF, which the message would overwrite."
            raise NeedsConfirmation(risk=risk) from None
        offsets, kept = cursor.usable, b""
    content = _tlv(MESSAGE, message) + kept
    end = await area.writable_size()
    offsets = [offset for offset in offsets if offset < end]
    if len(content) > len(offsets):
        room = len(offsets) - len(kept)
        raise MessageTooLarge(size=len(message), room=max(min(room - 2, _LONG - 1), room - 4, 0))
    writes = await _plan(area, offsets, content + bytes([TERMINATOR]))
    if not area.formatting:
        await area.check_writable([unit for unit, _ in writes])
    await _carry_out([*area.formatting, *(partial(area.store, *write) for write in writes)])


async def _plan(area: Area, offsets: Sequence[int], content: bytes) -> list[tuple[int, bytes]]:
    """The writes, in an order that leaves a whole message after each.

    The first byte of the length decides what a reader sees. It is zero while the rest changes.
    """
    new = await _overlay(area, offsets, content)
    changed = {unit: data for unit, data in new.items() if data != await area.unit(unit)}
    length_unit = offsets[1] // area.unit_size
    if changed.keys() <= {length_unit}:
        return list(changed.items())
    emptied = (await _overlay(area, offsets, EMPTY))[length_unit]
    return [
        *([(length_unit, emptied)] if emptied != await area.unit(length_unit) else []),
        *((unit, data) for unit, data in changed.items() if unit != length_unit),
        (length_unit, new[length_unit]),
    ]


async def _overlay(area: Area, offsets: Sequence[int], content: bytes) -> dict[int, bytes]:
    """The units that the content touches, with their other bytes as they are."""
    units: dict[int, bytearray] = {}
    # A terminator for which there is no room is left out.
    offsets = offsets[: len(content)]
    for offset, byte in zip(offsets, content, strict=False):
        unit, index = divmod(offset, area.unit_size)
        if unit not in units:
            units[unit] = bytearray(await area.unit(unit, offsets[-1] // area.unit_size))
        units[unit][index] = byte
    return {unit: bytes(data) for unit, data in units.items()}


async def _carry_out(steps: Sequence[Step]) -> None:
    for done, step in enumerate(steps):
        try:
            await step()
        except TapgateError as error:
            cause = error.__cause__ if isinstance(error, WriteUnconfirmed) else error
            if isinstance(cause, CardLeft):
                raise MessageInterrupted(cause=cause) from error
            if isinstance(cause, ReaderOffline):
                raise MessageUnconfirmed(cause=cause) from error
            if done:
                raise MessageUnfinished(cause=cause) from error
            raise
