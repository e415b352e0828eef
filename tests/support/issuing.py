"""Issuing and proving cards on a simulated reader."""

import copy
from contextlib import asynccontextmanager

from tapgate.cards.issued import Genuine, Kind, SiteKey, issue, prove, reset
from tapgate.readers.models import MODELS
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.desfire import SimDesfire
from tapgate.simulator.cards.ntag424 import SimNtag424

UID, OTHER_UID = "04-A1-00-00-00-00-80", "04-B2-00-00-00-00-80"
SITE_KEY = SiteKey.from_json(
    {
        "format": 1,
        "versions": [{"number": 1, "door": "D0" * 16, "admin": "AD" * 16, "retired": False}],
    }
)
ROTATED = SITE_KEY.rotate()
BLANK = {Kind.CLASSIC: SimClassic, Kind.DESFIRE: SimDesfire, Kind.NTAG424: SimNtag424}
# Every kind of card, with every model that can handle it.
PAIRS = [(m, kind) for kind in Kind for m, d in MODELS.items() if kind.needs in d.at_most]


def memory(card):
    """A copy of all that a card keeps without power."""
    if isinstance(card, SimClassic):
        return list(card.blocks)
    if isinstance(card, SimDesfire):
        return copy.deepcopy(card.applet.applications)
    return list(card.applet.keys)


def copy_of(card, uid=None):
    """Another card with the same memory, keys included."""
    twin = type(card)(uid or card.uid)
    if isinstance(card, SimClassic):
        twin.blocks[1:] = memory(card)[1:]
    elif isinstance(card, SimDesfire):
        twin.applet.applications = memory(card)
    else:
        twin.applet.keys = memory(card)
    return twin


class Desk:
    """A reader on which each call first lays its card, unless that is None."""

    def __init__(self, module, reader):
        self.module = module
        self.reader = reader

    @classmethod
    async def on(cls, bench, model, name="front"):
        module = await bench.module(model, timing=False)
        return cls(module, await bench.connect(module, model, name))

    @asynccontextmanager
    async def sitting(self, card):
        if card:
            self.module.remove()
            self.module.present(card)
        async with self.reader.sitting() as sitting:
            yield sitting

    async def issue(self, card, key=SITE_KEY, previous=None, sector=None):
        async with self.sitting(card) as sitting:
            return await issue(sitting, key, previous, sector)

    async def prove(self, card, issued, key=SITE_KEY):
        async with self.sitting(card) as sitting:
            return await prove(sitting, key.for_proving(), issued)

    async def reset(self, card, key=SITE_KEY, previous=None, sector=None):
        async with self.sitting(card) as sitting:
            await reset(sitting, key, previous, sector)

    async def use(self, card, issued, key=SITE_KEY):
        """A tap that must succeed. Return what the site then remembers."""
        verdict = await self.prove(card, issued, key)
        assert isinstance(verdict, Genuine), verdict
        return verdict.issued
