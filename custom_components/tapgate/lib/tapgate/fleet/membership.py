"""A gateway's place in a fleet: its pairing, and the policy that it goes by."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..access.inputs import Level
from ..access.policy import DoorPolicy, Policy
from ..errors import Invalid, Refused
from ..events import Broadcast
from ..files import BadFile
from ..problems import Problem
from ..site import Site
from ..tasks import Tasks
from .conditions import HubConditions
from .ends import GatewayEnd
from .pairing import Pairing, code_secret
from .peer import Peer, Send
from .service import Service
from .share import Share

PAIRING_FILE, SHARE_FILE = "pairing.json", "hub-policy.json"


class ManagedElsewhere(Refused):
    template = "This gateway is paired, so people and keys are changed in Home Assistant."


class NoHubPolicy(Problem):
    code = "no_hub_policy"
    title = "The policy from Home Assistant is not stored"
    template = "{cause}. After a restart no card opens until Home Assistant is reached."


class SettingsMisfit(Problem):
    code = "settings_misfit"
    title = "A door's settings do not fit its wiring"
    template = "Its times and its unlock schedule are not in force. {misfits}"


class Membership:
    """While it is paired, the file's people, rules and keys count for nothing."""

    def __init__(self, site: Site, folder: Path, conditions: HubConditions) -> None:
        self.site = site
        self.share: Share | None = None
        self.changed: Broadcast[None] = Broadcast()
        self.health: Callable[[], Mapping[str, Any]] = dict
        self.set_levels: Callable[[Mapping[str, Level]], None] = conditions.set_levels
        self._folder = folder
        self._pairing = Pairing()
        self._own = Policy()
        self._wired: Mapping[str, Mapping[str, Any]] = {}
        self._running = True
        self._in_touch = False
        self._end: GatewayEnd | None = None
        self._changing = asyncio.Lock()
        self._tasks = Tasks()

    @property
    def is_paired(self) -> bool:
        return self.share is not None

    @property
    def revision(self) -> str:
        return self.share.revision if self.share else ""

    @property
    def own_doors(self) -> Mapping[str, DoorPolicy]:
        return self._own.doors

    async def load(self, *, running: bool = True) -> None:
        """A pairing that cannot be read still shuts the file's people out."""
        self._running = running
        try:
            self._pairing = await asyncio.to_thread(Pairing.load, self._folder / PAIRING_FILE)
            if self._pairing.key:
                self.share = await asyncio.to_thread(Share.load, self._folder / SHARE_FILE)
        except BadFile as cause:
            self.share = Share()
            self.site.problems.report(NoHubPolicy(cause=cause))

    async def set_own(self, policy: Policy, wired: Mapping[str, Mapping[str, Any]]) -> None:
        """The policy of the gateway's file, and its doors as they are written."""
        async with self._changing:
            self._own, self._wired = policy, wired
            try:
                await self._go_by(self.share)
            except Invalid as cause:
                self.site.problems.report(NoHubPolicy(cause=cause))
                await self._go_by(Share())

    def connect(self, name: str, send: Send) -> GatewayEnd:
        """Give it the frames that come from the hub."""
        self._end = GatewayEnd(name, lambda: self._pairing.secrets, send, self._meet)
        return self._end

    async def stop(self) -> None:
        if self._end:
            self._end.closed = True
        if self._end and self._end.peer:
            self._end.drop(goodbye=True)
            await self._end.peer.tasks.finish()
        await self._tasks.finish(5)

    async def offer(self, code: str) -> None:
        """A pairing that exists goes on until the new one is complete."""
        await self._save(replace(self._pairing, code=code, offered=None))

    async def unpair(self) -> bool:
        await asyncio.shield(self._tasks.start(self._unpair()))
        if self._end:
            # Later, so that a hub that asked gets its answer.
            asyncio.get_running_loop().call_soon(partial(self._end.drop, goodbye=True))
        return True

    async def update(self, **update: Any) -> None:
        await asyncio.shield(self._update(update))

    def set_in_touch(self, in_touch: bool) -> None:
        self._in_touch, usage = in_touch, self.site.usage
        apart = self.share if not in_touch else None
        usage.stale_people = apart.counted_elsewhere if apart else ()
        usage.stale_areas = apart.base.get("shared_areas", ()) if apart else ()
        if not in_touch:
            self.set_levels({})

    def _meet(self, peer: Peer, secret: bytes) -> None:
        pairing = self._pairing
        if pairing.code and secret == code_secret(pairing.code):
            peer.timeless = ("pair",)
            peer.answers = {"pair": lambda key: self._save(replace(self._pairing, offered=key))}
            return
        if secret.hex() != pairing.key:
            self._tasks.start(self._pair(secret.hex()))
        Service(self, peer)

    async def _pair(self, key: str) -> None:
        async with self._changing:
            await self._save(Pairing(key=key))
            await self._go_by(self.share or Share())
        await self.site.record("paired")

    async def _unpair(self) -> None:
        async with self._changing:
            was_paired = self.is_paired
            await self._save(Pairing())
            await asyncio.to_thread((self._folder / SHARE_FILE).unlink, missing_ok=True)
            self.site.problems.clear(NoHubPolicy)
            await self._go_by(None)
        if was_paired:
            await self.site.record("unpaired")

    async def _update(self, update: dict[str, Any]) -> None:
        """In force before it is stored: a revocation must not wait for a slow or a full disk."""
        async with self._changing:
            if not self._pairing.key:
                raise ManagedElsewhere
            share = await asyncio.to_thread((self.share or Share()).updated, **update)
            await self._go_by(share)
            self.site.usage.keep_only(share.people)
            path = self._folder / SHARE_FILE
            try:
                await asyncio.to_thread(share.save, path)
                self.site.problems.clear(NoHubPolicy)
            except BadFile as cause:
                self.site.problems.report(NoHubPolicy(cause=cause))
                # The older one would let in whoever has been removed since.
                with suppress(OSError):
                    await asyncio.to_thread(path.unlink)
                raise

    async def _go_by(self, share: Share | None) -> None:
        site, policy, misfits = self.site, self._own, list[Invalid]()
        if share:
            policy, misfits = await asyncio.to_thread(share.policy, self._wired, site.hardware)
            site.vault.borrow(share.vault, ManagedElsewhere())
        elif self.share:
            await site.vault.load()
        self.share = share
        self.set_in_touch(self._in_touch)
        site.set_policy(policy, running=self._running)
        if misfits:
            site.problems.report(SettingsMisfit(misfits="; ".join(map(str, misfits))))
        else:
            site.problems.clear(SettingsMisfit)
        self.changed.send(None)

    async def _save(self, pairing: Pairing) -> None:
        await asyncio.to_thread(pairing.save, self._folder / PAIRING_FILE)
        self._pairing = pairing
