"""One model at one door of a paired gateway, through round after round of taps and faults."""

import asyncio
import gc
import random
import sys
from collections import deque

from tapgate.readers.models import parse_reader
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.faults import Faults
from tests.faults import troubles
from tests.faults.witness import RELOCK_SECONDS, UNLOCK_SECONDS, Witness
from tests.support.bench import office_card
from tests.support.fleet import Hub, Member

# Whether each is to be let in, by what the policy says of them.
_PEOPLE = [
    *[({}, True)] * 12,
    *[({"max_uses": 1_000_000}, True), ({"valid_until": "2027-12-31"}, True)] * 2,
    *[({"valid_until": "2026-01-31"}, False), ({"valid_from": "2030-01-01"}, False)] * 2,
    ({"groups": []}, False),
]
_UIDS = [
    f"BD-32-30-{n:02X}" if n % 2 else f"04-AA-BB-AA-00-11-{n:02X}" for n in range(len(_PEOPLE))
]
_WIRED = {"front": {"reader": "in", "lock": {"relay": "one"}}}
_HEALING_SECONDS = 5
# Python's blocks of memory. Caches and queues come and go within this.
_MEMORY_SLACK = 1000


def _policy(proof):
    door = {"reader": "hall/in", "unlock_seconds": UNLOCK_SECONDS}
    if proof:
        door["require"] = {"sector": 1, "key": "office"}
    return {
        "doors": {"hall/front": door},
        "people": {
            f"p{n}": {"cards": [_UIDS[n]], "groups": ["staff"], **fields}
            for n, (fields, _) in enumerate(_PEOPLE)
        },
        "rules": [{"groups": ["staff"], "doors": ["hall/front"]}],
    }


class _Gateway(Member):
    """Its module outlives it, and may be unplugged when it starts."""

    def __init__(self, folder, stint):
        super().__init__(folder, "hall", _WIRED, {})
        self._stint = stint

    async def reader(self, _, name):
        config = {"port": self._stint.module.port, "model": self._stint.model}
        self.site.add_reader(name, parse_reader(config))

    def _note(self, event):
        self._stint.witness.note(event)


class _Hub(Hub):
    def _note(self, event):
        """Keep nothing."""


class Stint:
    def __init__(self, model, proof, seed):
        self.model, self.proof = model, proof
        self.chance = random.Random(f"{seed} {model} {proof}")
        self.round_over = asyncio.Event()
        self._decks = {}
        self._last_people = deque(maxlen=8)

    @property
    def reader(self):
        return self.gateway.site.readers.get("in") or self._reader

    async def lasts(self, longest):
        """Wait a random time, and tell whether the round is still going."""
        try:
            await asyncio.wait_for(self.round_over.wait(), self.chance.uniform(0, longest))
        except TimeoutError:
            return True
        return False

    async def moments(self, longest):
        """Random ones while the round lasts, and one even in the shortest."""
        await self.lasts(0.3)
        yield
        while await self.lasts(longest):
            yield

    async def run(self, folder, taps):
        """Restarts would hide a leak, so the second half has none, and memory is measured there."""
        self.gateway = _Gateway(folder, self)
        witness = self.witness = Witness(self.gateway.database)
        self.gateway.relay = witness.relay
        self.gateway.up.seen = self.gateway.down.seen = deque(maxlen=0)
        async with _Hub(folder) as self.hub:
            self.module = await self.hub.module(self.model, pty=True)
            self.module.heard = deque(maxlen=0)
            self.hub.set_policy(_policy(self.proof))
            async with self.gateway:
                self.hub.members["hall"] = self.gateway
                self.gateway.machine.synced = True
                await self.hub.pair(self.gateway)
                watching = asyncio.create_task(witness.watch_lock())
                await self._rounds(taps // 2, taps, troubles.RESTARTS)
                await self._rounds(taps * 5 // 8, taps)
                before = await self._memory()
                await self._rounds(taps, taps)
                grown = witness.counts["blocks of memory gained"] = await self._memory() - before
                if grown > _MEMORY_SLACK:
                    witness.breach("memory that grows", f"by {grown} blocks")
                watching.cancel()
        return witness

    async def _rounds(self, until, total, restarts=()):
        counts = self.witness.counts
        while (left := until - counts["taps"]) > 0 and not self.witness.breaches:
            decks = troubles.LINE, troubles.MODULE, troubles.SURROUNDINGS + restarts
            faults = [fault for deck in decks if (fault := self._draw(deck)) is not troubles.clean]
            counts.update(f"rounds with {fault.__name__}" for fault in faults)
            names = ", ".join(fault.__name__ for fault in faults) or "no fault"
            self.witness.circumstances = f"{self.model} after {counts['taps']} taps: {names}"
            self._reader = self.reader
            self.round_over.clear()
            async with asyncio.TaskGroup() as group:
                for fault in faults:
                    group.create_task(fault(self))
                last = counts["taps"] + min(left, total // 12, 100) - 1
                while counts["taps"] < last and not self.witness.breaches:
                    await self._visit(two=last - counts["taps"] > 1 and self.chance.random() < 0.1)
                self.round_over.set()
            await self._heal()

    def _draw(self, faults):
        """From a shuffled deck, so that a short run meets each fault too."""
        if not self._decks.get(faults):
            self._decks[faults] = self.chance.sample(faults, len(faults))
        return self._decks[faults].pop()

    async def _visit(self, two):
        chance = self.chance
        if two:
            self.witness.counts["two cards at once"] += 1
            resting = asyncio.create_task(self._hold(*self._card(), chance.uniform(0.3, 0.9)))
            await asyncio.sleep(chance.uniform(0, 0.2))
            await self._hold(*self._card(), chance.uniform(0.1, 0.5))
            await resting
        else:
            rests = chance.random() < 0.03
            await self._hold(*self._card(), chance.uniform(0.03, 3 if rests else 0.2))
        await asyncio.sleep(chance.choice([0, 0, 0, 0.05, 0.35]))

    def _card(self):
        """A card, and whether it is to be let in."""
        if (kind := self.chance.random()) < 0.3:
            return SimClassic(
                f"BD-32-{self.chance.randint(0x31, 0xFF):02X}-{self.chance.randint(0, 255):02X}"
            ), False
        n = self.chance.choice([n for n in range(len(_PEOPLE)) if n not in self._last_people])
        self._last_people.append(n)
        if kind < 0.4:  # A copy of the UID, without the key.
            return SimClassic(_UIDS[n]), _PEOPLE[n][1] and not self.proof
        return office_card(_UIDS[n]), _PEOPLE[n][1]

    async def _hold(self, card, valid, seconds):
        presentation = self.witness.presented(str(card.uid), valid)
        self.module.present(card)
        await asyncio.sleep(seconds)
        self.module.remove(card)
        presentation.left = asyncio.get_running_loop().time()
        return presentation

    async def _heal(self):
        """With the faults gone, a good card must open the door, and the door must lock."""
        self.module.faults = Faults(chance=self.chance)
        self.module.field.misses_every_second_request = False
        await self._wait(lambda: not self.witness.relay.released, RELOCK_SECONDS + 0.3, at_least=2)
        await self._wait(lambda: self.reader.online and not self.reader.present, _HEALING_SECONDS)
        if not (await self._hold(office_card(_UIDS[0]), True, 0.3)).opened:
            self.witness.breach("a reader left dead", str(self.reader.why_offline))
        self._last_people.append(0)

    async def _wait(self, condition, seconds, at_least=0):
        await asyncio.sleep(at_least)
        for _ in range(round(seconds * 10)):
            if not condition():
                await asyncio.sleep(0.1)

    async def _memory(self):
        await self.hub.in_step()
        gc.collect()
        return sys.getallocatedblocks()
