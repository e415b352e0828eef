"""What a gateway does for its hub during one session."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, Protocol

from .. import schema
from ..access.door_events import DoorActivity, DoorEvent
from ..access.notices import CardCopied
from ..access.policy import DoorPolicy
from ..access.proof import AesProof
from ..actions import ACTIONS
from ..actions.action import Call, Channel
from ..cards.keys import Keyring
from ..problems import Severity
from ..readers.driver import Pulse
from ..readers.reader import Reader, ReaderChanged
from ..site import Scan, Site, SiteEvent
from .errors import ClocksDiffer
from .peer import Peer
from .radio_calls import Lender, encode
from .records import records_after
from .remote_reader import describe
from .tally_feed import TallyFeed

_HEALTH_SECONDS = 5.0
_CLOCK_SECONDS = 120.0


class Member(Protocol):
    """What outlasts the session."""

    site: Site
    health: Callable[[], Mapping[str, Any]]

    @property
    def own_doors(self) -> Mapping[str, DoorPolicy]:
        """As the gateway's own file has them."""

    async def revision(self) -> str: ...

    async def stored_revision(self) -> str: ...

    def set_standing(self, standing: Mapping[str, Any] | None) -> None: ...

    async def update(self, **update: Any) -> None: ...

    async def unpair(self) -> bool: ...


class Service:
    def __init__(self, member: Member, peer: Peer) -> None:
        self._member = member
        self._site = site = member.site
        self._peer = peer
        self._told: dict[str, Any] | None = None
        self._health = member.health()
        self._feed = TallyFeed(peer, site)
        lender = Lender(peer)
        at_leisure: dict[str, Callable[..., Awaitable[Any]]] = {
            "greet": self._greet,
            "tallies": self._share_tallies,
            "policy": member.update,
            "store": member.stored_revision,
            "records": lambda cursor: records_after(site, cursor),
            "erase": site.audit.erase,
            "unpair": member.unpair,
        }
        peer.timeless = at_leisure.keys()
        peer.answers = {
            **at_leisure,
            "action": self._action,
            "enrol": self._enrol,
            "hold": lambda reader, **wanted: lender.hold(self._reader(reader), **wanted),
            "radio": lender.radio,
            "pulse": self._pulse,
            "setting": self._setting,
        }
        peer.listeners = {
            "standing": lambda standing, fresh: member.set_standing(standing if fresh else None),
            "tallies": self._feed.receive,
            "release": lender.release,
        }
        peer.keep(self._run())

    async def _run(self) -> None:
        site = self._site
        stops = (
            site.events.subscribe(self._on_event),
            site.problems.changed.subscribe(lambda _: self._tell_state()),
        )
        try:
            while True:
                await asyncio.sleep(_HEALTH_SECONDS)
                self._health = self._member.health()
                self._tell_state()
        finally:
            for stop in stops:
                stop()
            self._member.set_standing(None)

    async def _greet(self) -> str:
        revision, self._told = await self._member.revision(), {}
        self._tell_state()
        return revision

    async def _share_tallies(self) -> None:
        self._feed.start()

    def _on_event(self, event: SiteEvent) -> None:
        if isinstance(event, Scan):
            self._peer.tell("scan", [event.reader, encode(event.card)])
        elif isinstance(event, DoorEvent | DoorActivity):
            self._peer.tell("door", event.fields)
        elif isinstance(event, ReaderChanged):
            self._tell_state(self._site.readers.get(event.reader))
        else:
            self._tell_state()

    def _tell_state(self, only: Reader | None = None) -> None:
        """Each tap changes its reader, and should not have all the others described."""
        if (told := self._told) is not None and not self._site.stopping:
            now = self._told = {**told, **_reader_state(only)} if only else self._state()
            if changes := {k: now.get(k) for k in {**told, **now} if now.get(k) != told.get(k)}:
                self._peer.tell("state", changes)

    def _state(self) -> dict[str, Any]:
        site = self._site
        # The hub works out for itself which doors are weak, and which cards are copied.
        troubles = [
            str(problem)
            for problem in site.problems.current.values()
            if problem.severity is Severity.ERROR and not isinstance(problem, CardCopied)
        ]
        return {
            **_reader_state(*site.readers.values()),
            **{
                f"door/{name}": {**door.status.describe(), **self._wiring(door.policy)}
                for name, door in site.doors.running.items()
            },
            "problems": troubles,
            "health": self._health,
        }

    def _wiring(self, door: DoorPolicy) -> dict[str, Any]:
        """A door that is new to the hub starts from the file's settings, with no less proof."""
        own = self._member.own_doors.get(door.id, door)
        suggested: dict[str, Any] = {"unlock_seconds": own.unlock_seconds}
        if own.name != own.id:
            suggested["name"] = own.name
        if own.proof:
            suggested["require"] = "aes" if isinstance(own.proof, AesProof) else "issued"
        return {"reader": door.readers, "exit_reader": door.exit_readers, "suggested": suggested}

    def _reader(self, name: str) -> Reader:
        return schema.validate(schema.member(self._site.readers, "reader"), name, ("reader",))

    async def _action(self, action: str, fields: Any, keys: Any, by: str, now: float = 0) -> Any:
        # An admin at the hub cannot see the clock that they vouch for.
        wall = self._site.clock.wall()
        if action == "trust_clock" and abs(wall.timestamp() - now) > _CLOCK_SECONDS:
            raise ClocksDiffer(time=f"{wall:%Y-%m-%d %H:%M %Z}")
        known = schema.validate(schema.member(ACTIONS, "action"), action)
        call = Call(self._site, Channel.PANEL, by, schema.validate(Keyring.parse, keys))
        return await known.run_on_named(call, fields)

    async def _enrol(self, reader: str, seconds: float, owner: str | None) -> None:
        await self._site.enrolments.next_card(reader, seconds, owner)

    async def _pulse(self, reader: str, **pulse: int) -> None:
        await self._reader(reader).pulse(Pulse(**pulse))

    async def _setting(self, reader: str, name: str, value: int) -> None:
        found = self._reader(reader)
        settings = {setting.name: setting for setting in found.settings}
        await found.change_setting(schema.validate(schema.member(settings, "setting"), name), value)


def _reader_state(*readers: Reader) -> dict[str, Any]:
    return {f"reader/{reader.id}": describe(reader) for reader in readers}
