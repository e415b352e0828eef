"""A bench with a front door, for tests of the rules and not of the readers."""

import asyncio
import resource
from contextlib import contextmanager

from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, Bench

BEN = "04-AA-BB-AA-00-11-80"
SPARE = "21-43-65-87"
GRANTED = "access_granted"
_MODEL = "jmy504a"


def policy(*, ada=None, rule=None, door=None, **sections):
    """Ada and Ben may open the front door. Each argument adds to its part."""
    return {
        "doors": {"front": {"reader": "front", "lock": {"relay": "one"}, **(door or {})}},
        "people": {
            "ada": {"cards": [ADA], "groups": ["family"], **(ada or {})},
            "ben": {"cards": [BEN], "groups": ["family"]},
        },
        "rules": [{"groups": ["family"], "doors": ["front"], **(rule or {})}],
        **sections,
    }


@contextmanager
def full_disk():
    """The kernel refuses this process every write to a file."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


class House(Bench):
    """Readers are plugged in when they are first used, so that long waits stay cheap."""

    def __init__(self, database=None):
        super().__init__(database)
        self._modules = {}

    def use(self, **parts):
        self.set_policy(policy(**parts))

    async def at(self, reader):
        if reader not in self._modules:
            self._modules[reader] = await self.module(_MODEL)
        if reader not in self.site.readers:
            await self.connect(self._modules[reader], _MODEL, reader)
        return self._modules[reader]

    async def tap(self, uid=ADA, reader="front", *, at=None):
        """What the doors answered. `at` is a local time that the clock is synchronised to."""
        module, earlier = await self.at(reader), len(self.door_events)
        if at:
            self.machine.synced = True
            self.machine.set(at)
        await module.tap(SimClassic(uid), 0.3)
        return ", ".join(self.outcomes[earlier:])

    async def mode(self, mode, door="front"):
        await self.act("set_door_mode", mode=mode, door=door)
        await asyncio.sleep(0.05)

    @property
    def front(self):
        return self.site.doors.running["front"].status

    async def logged(self, event_type, *fields):
        records = [r for r in await self.records() if r["event_type"] == event_type]
        return [tuple(record[name] for name in fields) for record in records]

    async def inside(self):
        status = await self.act("get_status")
        return {area["area"]: sorted(area["people"]) for area in status["inside"]}
