"""A running site with simulated readers, and a relay for a lock."""

import asyncio
from contextlib import AsyncExitStack
from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

from tapgate.access.door_events import DoorActivity, DoorEvent
from tapgate.access.inputs import InputKind
from tapgate.access.locks import Lock, LockKind, LockUnreachable
from tapgate.access.policy_schema import parse_policy
from tapgate.actions import ACTIONS
from tapgate.actions.action import Call, Channel
from tapgate.cards.keys import Keyring
from tapgate.readers.models import parse_reader
from tapgate.schema import text
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tapgate.site import Scan, Site
from tests.support.waiting import until

ZONE = ZoneInfo("Europe/Berlin")
ADA = "BD-32-30-63"
STRANGER = "11-22-33-44"
OFFICE_KEY = "7C19E04BD2A6"
KEYS = {"office": OFFICE_KEY, "spare": "0A1B2C3D4E5F"}


def office_card(uid=ADA):
    card = SimClassic(uid)
    card.set_sector(1, key_a=OFFICE_KEY)
    return card


def once(command):
    """For `Faults`: true the first time that a command of this name comes."""
    pending = [command]
    return lambda name: name in pending and not pending.remove(name)


def heard(module, *names):
    return [entry for entry in module.heard if entry.command in names]


async def side_by_side(check, cases):
    """Run `check(bench, *case)` for all cases at once, so that their real waits overlap."""

    async def run(case):
        try:
            async with Bench() as bench:
                await check(bench, *case)
        except Exception as error:
            error.add_note(f"In the case {case}")
            raise

    async with asyncio.TaskGroup() as group:
        assert [group.create_task(run(case)) for case in cases]


class Relay(Lock):
    """The far side of the seam at which front ends plug in their locks."""

    def __init__(self):
        self.released = False
        self.reachable = True
        # How long a move takes, and whether the lock then says that it has moved.
        self.seconds = 0
        self.answers = True
        self.moves = []
        self.on_release = lambda: None

    def is_released(self):
        return self.released

    def require_reachable(self):
        if not self.reachable:
            raise LockUnreachable(cause="It is unplugged.")

    async def release(self, seconds):
        await self._move("release")
        self.on_release()

    async def secure(self):
        await self._move("secure")

    async def _move(self, move):
        self.require_reachable()
        if self.seconds:
            await asyncio.sleep(self.seconds)
        self.released = move == "release"
        self.moves.append(move)
        if not self.answers:
            raise TimeoutError


class Switches:
    """Inputs by name, at the same seam. One that was never set is unknown."""

    def __init__(self):
        self._levels = {}
        self._reports = {}
        self.kind = InputKind("switch", text, lambda settings: partial(self._watch, settings))

    def _watch(self, settings, report):
        name = settings["switch"]
        self._reports[name] = report
        report(self._levels.get(name))
        return lambda: self._reports.pop(name)

    async def set(self, name, *levels):
        for level in levels:
            self._levels[name] = level
            self._reports.get(name, lambda _: None)(level)
            await asyncio.sleep(0.05)


class Machine:
    """A system clock that follows the event loop's, and that a test can set."""

    def __init__(self):
        self.synced = False
        self.has_battery = True
        self.set("2026-12-21 12:00")

    def set(self, local):
        wall = datetime.fromisoformat(local)
        self._offset = wall.replace(tzinfo=wall.tzinfo or ZONE).timestamp() - self.steady()

    def wall(self):
        return self.steady() + self._offset

    def steady(self):
        return asyncio.get_running_loop().time()

    def is_synced(self):
        return self.synced

    def survives_power_off(self):
        return self.has_battery


class Bench:
    def __init__(self, database=None):
        self.database = database
        self.relay = Relay()
        self.switches = Switches()
        self.more_inputs = []
        self.machine = None
        self.written = {}
        self.happened = []
        self.scans = []
        self.door_events = []
        self.site = None
        self.stack = AsyncExitStack()

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *_):
        await self.site.stop()
        await self.stack.aclose()

    async def start(self):
        self.machine = self.machine or Machine()
        self.site = Site(
            self.database,
            [LockKind("relay", text, lambda settings: self.relay)],
            [self.switches.kind, *self.more_inputs],
            zone=lambda: ZONE,
            system_time=self.machine,
        )
        self.site.keeper = self
        self.site.events.subscribe(self._note)
        await self.site.start()
        self.set_policy(self.written)

    async def restart(self):
        await self.site.stop()
        await self.start()

    def _note(self, event):
        if isinstance(event, Scan):
            self.scans.append(event.describe())
        elif isinstance(event, DoorEvent):
            self.door_events.append(event.fields)
        elif isinstance(event, DoorActivity):
            self.happened.append(event.fields["event_type"])

    @property
    def uids(self):
        return [scan["uid"] for scan in self.scans]

    @property
    def outcomes(self):
        return [event["reason"] or event["event_type"] for event in self.door_events]

    def set_policy(self, policy):
        self.site.set_policy(parse_policy(policy, Keyring.parse(KEYS), self.site.hardware))
        self.written = policy

    @property
    def problems(self):
        return [p.code for p in self.site.problems.current.values() if p.severity == "error"]

    async def people(self):
        return self.written.get("people", {})

    async def edit_people(self, edit, by):
        old = self.site.policy
        self.set_policy({**self.written, "people": edit(await self.people())})
        await self.site.record_change(old, self.site.policy, by)

    async def module(self, model, **options):
        return await self.stack.enter_async_context(simulate(model, **options))

    async def connect(self, module, model, name="front", **settings):
        config = parse_reader({"port": module.port, "model": model, **settings})
        reader = self.site.add_reader(name, config)
        await until(lambda: reader.online)
        return reader

    async def reader(self, model, name="front", *, card=None, **settings):
        """Add a reader, with this card already lying on it, and return its module."""
        module = await self.module(model)
        if card:
            module.present(card)
        await self.connect(module, model, name, **settings)
        return module

    async def act(self, name, reader="front", *, channel=Channel.ADMIN, **fields):
        action = ACTIONS[name]
        target = self.site.readers[reader] if action.needs_reader else None
        result = await action.run(Call(self.site, channel, "test"), fields, target)
        undeclared = [key for key in result if key != "uid" and f"`{key}`" not in action.returns]
        assert not undeclared, f"add these to the `returns` of {name}, for docs/actions.md"
        return result

    async def records(self):
        await asyncio.sleep(0)
        return await self.site.audit.after(0, 10_000)
