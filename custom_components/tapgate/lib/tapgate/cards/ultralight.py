"""MIFARE Ultralight and NTAG 21x: pages of four bytes, some of which change the card for good."""

from ..errors import CardError, NeedsConfirmation, Refused, WriteFailed, WrongCardType
from .identity import CardType
from .radio import Capability
from .sitting import Sitting, writing

PAGE_SIZE = 4
LOCK_PAGE, OTP_PAGE, FIRST_USER_PAGE = 2, 3, 4
# User memory reaches at least this far on every card of the family.
COMMON_LAST_PAGE = 15
_ADDRESSES = 256
# The last page of user memory, by how many pages there are or can be read (NXP's data sheets).
_LAST_USER_PAGE = {16: 15, 20: 15, 41: 35, 42: 39, 44: 39, 45: 39, 48: 39, 135: 129, 231: 225}
_LARGEST = max(_LAST_USER_PAGE.values())
# On a card of another size, so many pages at the end are taken for configuration.
_MARGIN = 10


class UidPage(Refused):
    template = "Pages 0 and 1 hold the card's UID; Tapgate never writes them."


class PageRefused(CardError):
    code = "not_permitted"
    template = (
        "The card did not {operation} page {page}. "
        "The page is locked, protected or past the card's end, or the card moved."
    )


def check_page(page: int) -> None:
    if page < LOCK_PAGE:
        raise UidPage


def last_user_page_of(page_count: int) -> int:
    guess = max(min(page_count - _MARGIN, _LARGEST), COMMON_LAST_PAGE)
    return _LAST_USER_PAGE.get(page_count, guess)


class UltralightCard:
    def __init__(self, sitting: Sitting) -> None:
        sitting.radio.require(Capability.ULTRALIGHT)
        if sitting.card.type is not CardType.MIFARE_ULTRALIGHT:
            raise WrongCardType(wanted="an Ultralight or NTAG card", found=sitting.card.type)
        self.sitting = sitting
        self._page_count: int | None = None

    async def read(self, first: int, count: int = 1) -> bytes:
        """Read pages, and refuse those past the end, for which a card would wrap around."""
        last = first + count - 1
        data = b""
        for page in range(first, last + 1, 4):
            data += await self._read_four(page)
        if last > COMMON_LAST_PAGE and (count - 1) % 4:
            await self._read_four(last)
        return data[: count * PAGE_SIZE]

    async def page_count(self) -> int:
        """How many pages can be read. These readers cannot ask a card for its version."""
        if self._page_count is None:
            readable, beyond = -1, _ADDRESSES
            while beyond - readable > 1:
                middle = (readable + beyond) // 2
                if await self._try_read(middle) is None:
                    beyond = middle
                else:
                    readable = middle
            self._page_count = beyond
        return self._page_count

    async def last_user_page(self) -> int:
        count = await self.page_count()
        if count == _ADDRESSES:
            # Some copies answer for any page. Their capability container is all there is to go by.
            container = await self.read(OTP_PAGE)
            count = FIRST_USER_PAGE + container[2] * 2 if container[0] == 0xE1 else 0
            return max(min(count - 1, _LARGEST), COMMON_LAST_PAGE)
        return last_user_page_of(count)

    async def write(self, page: int, data: bytes, *, confirm: bool = False) -> None:
        """Write a page once, and read it back."""
        check_page(page)
        plain = page >= FIRST_USER_PAGE and (
            page <= COMMON_LAST_PAGE or page <= await self.last_user_page()
        )
        if not plain and not confirm:
            if page > COMMON_LAST_PAGE and page >= (count := await self.page_count()):
                raise NeedsConfirmation(
                    risk=f"Page {page} is past the card's last readable page, {count - 1}. "
                    "If it exists, it is protected or holds a key."
                )
            what = {LOCK_PAGE: "lock bits", OTP_PAGE: "one-time bits"}.get(page)
            raise NeedsConfirmation(
                risk=f"Page {page} is not user memory: it holds "
                f"{what or 'lock bits or configuration'}, and a change may be for good."
            )
        with writing(f"page {page}"):
            acknowledged = await self.sitting.send_once(self.sitting.radio.write_page(page, data))
            found = (await self._try_read(page) or b"")[:PAGE_SIZE]
        # Lock bits only add up, and passwords do not read back, so there the card's word counts.
        if found == data or (acknowledged and not plain):
            return
        if acknowledged:
            raise WriteFailed(place=f"page {page}")
        raise PageRefused(operation="write", page=page)

    async def _read_four(self, page: int) -> bytes:
        data = await self._try_read(page)
        if data is None:
            raise PageRefused(operation="read", page=page)
        return data

    async def _try_read(self, page: int) -> bytes | None:
        if page >= _ADDRESSES:
            return None
        return await self.sitting.insist(lambda: self.sitting.radio.read_pages(page))
