"""A simulated card that holds what a dump does."""

from ...cards.ultralight import last_user_page_of
from ...dumps.dump import Dump, filled
from .classic import SimClassic
from .ultralight import SimUltralight

# An Ultralight C keeps its key in four pages that cannot be read.
_READABLE_PAGES = {48: 44}


def card_from(dump: Dump) -> SimClassic | SimUltralight:
    """What is unknown becomes zeros. Those are malformed access bits, so such a sector is shut."""
    memory = [filled(row) for row in dump.rows]
    card: SimClassic | SimUltralight
    if dump.is_classic:
        card = SimClassic(dump.card.uid)
        card.blocks = memory
    else:
        card = SimUltralight(dump.card.uid)
        card.pages = memory[: _READABLE_PAGES.get(len(memory))]
        card.last_user_page = last_user_page_of(len(memory))
    card.sak, card.atqa = dump.card.sak or 0, dump.card.atqa or 0
    return card
