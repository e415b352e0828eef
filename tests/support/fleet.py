"""A hub and its gateways, with a carrier between them that a test can cut and tamper with."""

import asyncio
from contextlib import AsyncExitStack
from dataclasses import replace

from tapgate.access.policy_schema import parse_policy
from tapgate.cards.keys import Keyring
from tapgate.fleet.conditions import HubConditions
from tapgate.fleet.fleet import Fleet
from tapgate.fleet.membership import Membership
from tapgate.fleet.pairing import Suitor, new_code
from tapgate.readers.models import parse_reader
from tests.support.bench import Bench
from tests.support.waiting import until

WIRED = {"front": {"reader": "in", "lock": {"relay": "one"}}}


class Way:
    """One direction. `tamper` turns each frame into the frames that arrive."""

    def __init__(self):
        self.end = None
        self.seen = []
        self.tamper = lambda frame: [frame]

    def send(self, frame):
        self.seen.append(frame)
        for arriving in self.tamper(frame):
            asyncio.get_running_loop().call_soon(self.inject, arriving)

    def inject(self, frame):
        if self.end:
            self.end.receive(frame)


class Member(Bench):
    def __init__(self, folder, name, wired, own):
        super().__init__(folder / name / "tapgate.db")
        self.name, self.wired, self.own = name, wired, own
        self.up, self.down = Way(), Way()
        self.modules = {}

    async def start(self):
        conditions = HubConditions()
        self.more_inputs = [conditions.kind]
        await super().start()
        self.membership = Membership(self.site, self.database.parent, conditions)
        await self.membership.load()
        own = parse_policy({"doors": self.wired, **self.own}, Keyring(), self.site.hardware)
        await self.membership.set_own(own, self.wired)
        for door in self.wired.values():
            for name in filter(None, (door.get("reader"), door.get("exit_reader"))):
                self.modules[name] = await self.reader("jmy504a", name)
        self.down.end = self.membership.connect(self.name, self.up.send)
        self.down.end.call()

    async def restart(self):
        await self.membership.stop()
        await super().restart()

    async def __aexit__(self, *_):
        await self.membership.stop()
        await super().__aexit__()

    def cut(self):
        self.up.tamper = self.down.tamper = lambda frame: []

    def hang_up(self):
        """A cut that both sides are told of, as by a broker."""
        self.cut()
        self.up.end.drop()
        self.down.end.drop()

    def mend(self):
        self.up.tamper = self.down.tamper = lambda frame: [frame]

    async def taps(self, *cards, reader="in"):
        before = len(self.outcomes)
        for card in cards:
            await self.modules[reader].tap(card, 1)
        return self.outcomes[before:]


class Hub(Bench):
    def __init__(self, folder):
        super().__init__(folder / "hub" / "tapgate.db")
        self.members, self.keys = {}, {}
        self._folder, self._others = folder, AsyncExitStack()
        self.more_inputs = [replace(self.switches.kind, name="entity", build=self._entity)]

    def _entity(self, settings):
        return self.switches.kind.build({"switch": settings["entity"]})

    async def start(self):
        self.fleet = None
        await super().start()
        self.fleet = Fleet(self.site)
        self.set_policy(self.written)
        for name in self.keys:
            self._add(self.members[name])

    async def restart(self, meanwhile=lambda: None):
        await self.fleet.stop()
        await self.site.stop()
        meanwhile()
        await self.start()

    async def __aexit__(self, *_):
        await self.fleet.stop()
        await self._others.aclose()
        await super().__aexit__()

    def set_policy(self, policy):
        super().set_policy(policy)
        if self.fleet:
            self.fleet.publish(policy, self.site.policy)

    async def member(self, name, wired=WIRED, **own):
        """A gateway that is not paired yet."""
        member = Member(self._folder, name, wired, own)
        self.members[name] = await self._others.enter_async_context(member)
        return member

    async def pair(self, member, code=None):
        if code is None:
            await member.membership.offer(code := new_code())
        suitor = Suitor(member.name, code, member.down.send)
        member.up.end = suitor.end
        self.keys[member.name] = await suitor.pair()
        self._add(member)
        await self.in_step()
        return code

    async def gateway(self, name, wired=WIRED):
        await self.pair(member := await self.member(name, wired))
        return member

    def _add(self, member):
        member.up.end = self.fleet.add(member.name, self.keys[member.name], member.down.send).end
        for name in member.modules:
            reader = f"{member.name}/{name}"
            self.fleet.add_reader(reader, parse_reader({"port": reader, "model": "jmy504a"}))

    async def in_step(self):
        await asyncio.sleep(0.1)
        await until(lambda: all(all(state.values()) for state in self.site.gateways.values()), 30)
        await asyncio.sleep(0.3)

    async def taps_logged(self):
        await asyncio.sleep(1)
        records = [r for r in await self.records() if r["event_type"].startswith("access_")]
        return [(r["door"], r["reason"] or r["event_type"]) for r in records]
