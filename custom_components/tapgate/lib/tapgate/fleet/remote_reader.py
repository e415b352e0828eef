"""A gateway's reader, as one of the hub's."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ..access.names import at_gateway, gateway_of
from ..cards.identity import Family, Uid
from ..cards.keys import Keyring
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..errors import TapgateError
from ..protocols.replies import ModuleInfo
from ..readers.config import ReaderConfig
from ..readers.driver import Pulse, Setting
from ..readers.reader import Reader, ReaderChanged
from ..readers.turns import DoorWaits, Priority
from ..tasks import Tasks
from .peer import Peer
from .radio_calls import HoldEnded, RemoteRadio, decode_card

# Or a broker that held back a proof's last answer would choose when the hub's own door opens.
_PROOF_SECONDS = 3.0
_REOPEN_SECONDS = 0.2


def describe(reader: Reader) -> dict[str, Any]:
    """At the gateway. The port stays there, since it may hold a secret."""
    config, info, driver = reader.config, reader.info, reader.driver_class
    return {
        "config": {
            "model": driver.model if driver else config.model,
            "beep": config.beep,
            "scan_mode": config.scan_mode if Capability.PRESENCE in reader.capabilities else "push",
            "families": config.families,
        },
        "online": reader.online,
        "present": reader.present,
        "drives_lock": reader.drives_lock,
        "capabilities": sorted(capability.name for capability in reader.capabilities),
        "info": info and [info.name, info.firmware, info.date],
        "settings": {setting.name: setting.read(info) for setting in reader.settings if info},
    }


@dataclass(frozen=True, slots=True)
class _Info(ModuleInfo):
    settings: Mapping[str, int] = field(default_factory=dict)


class RemoteReader(Reader):
    """`peer` gives the gateway's session, or raises `GatewayOffline`."""

    def __init__(self, reader_id: str, config: ReaderConfig, peer: Callable[[], Peer]) -> None:
        self._state: Mapping[str, Any] = {}
        super().__init__(reader_id, config)
        self.forward = self._forward
        self._peer = peer
        self._name = at_gateway(reader_id)

    def show(self, state: Mapping[str, Any] | None) -> None:
        """None while the gateway is out of reach."""
        self._state = state or {**self._state, "online": False, "present": False}
        self.online, self.present = self._state["online"], self._state["present"]
        if state:
            self._tried.set()
        self.events.send(ReaderChanged(self.id))

    @property
    def drives_lock(self) -> bool:
        return bool(self._state.get("drives_lock"))

    @drives_lock.setter
    def drives_lock(self, _: bool) -> None:
        """The gateway knows, and guards it."""

    @property
    def info(self) -> ModuleInfo | None:
        name, firmware, date = self._state.get("info") or (None, "", "")
        return _Info(name, firmware, date, self._state["settings"]) if name else None

    @property
    def settings(self) -> tuple[Setting, ...]:
        def told(setting: Setting) -> Setting:
            return replace(setting, read=lambda info: int(info.settings.get(setting.name, 0)))

        return tuple(map(told, super().settings))

    @property
    def capabilities(self) -> frozenset[Capability]:
        if "capabilities" not in self._state:
            return super().capabilities
        return frozenset(c for c in Capability if c.name in self._state["capabilities"])

    def start(self) -> None:
        """The gateway runs it."""

    async def stop(self) -> None:
        self.show(None)

    @asynccontextmanager
    async def sitting(
        self,
        uid: Uid | None = None,
        wait: float = 0,
        priority: Priority = Priority.ACTION,
        families: Sequence[Family] = (Family.ISO14443A,),
    ) -> AsyncIterator[Sitting]:
        peer = self._peer()
        wanted = {"uid": uid and str(uid), "wait": wait, "families": families}
        try:
            async with asyncio.timeout(_PROOF_SECONDS if priority is Priority.DOOR else None):
                held = await peer.ask("hold", reader=self._name, priority=priority.name, **wanted)
                if held is None:
                    raise DoorWaits
                hold, card = held
                try:
                    name = self.info.name if self.info else "reader"
                    radio = RemoteRadio(peer, hold, name, self.capabilities)
                    yield Sitting(radio, decode_card(card))
                finally:
                    peer.tell("release", hold)
        except TimeoutError:
            raise HoldEnded from None

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        await self._peer().ask("pulse", reader=self._name, **asdict(pulse))

    async def change_setting(self, setting: Setting, value: int) -> None:
        await self._peer().ask("setting", reader=self._name, name=setting.name, value=value)

    async def _forward(self, action: str, fields: Any, keys: Keyring, by: str) -> dict[str, Any]:
        """Run an action at the gateway, lending it the keys that the request names."""
        named = set(_texts(fields))
        lent = {name: key.secret.hex() for name, key in keys.own.items() if name in named}
        fields = {**(fields or {}), "reader": self._name}
        return dict(
            await self._peer().ask("action", action=action, fields=fields, keys=lent, by=by)
        )


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(item)
    else:
        yield str(value).strip()


class RemoteEnrolments:
    """The hub's window takes the card. The gateway's only keeps it from the door."""

    def __init__(self, peer_of: Callable[[str], Peer], tasks: Tasks) -> None:
        self._peer_of = peer_of
        self._tasks = tasks
        self._open: dict[str, asyncio.Task[Any]] = {}

    def follow(self, window: tuple[str, str | None, float]) -> None:
        reader, owner, seconds = window

        async def keep_from_door(gateway: str) -> None:
            asked = {"reader": at_gateway(reader), "owner": owner, "seconds": seconds}
            while True:
                try:
                    await self._peer_of(gateway).ask("enrol", **asked)
                except TapgateError:
                    await asyncio.sleep(_REOPEN_SECONDS)

        if reader in self._open:
            self._open.pop(reader).cancel()
        if seconds and (gateway := gateway_of(reader)):
            self._open[reader] = self._tasks.start(keep_from_door(gateway))
