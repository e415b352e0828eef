"""A gateway's place in a fleet: its pairing, and the policy that it goes by."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..access.policy import DoorPolicy, Policy
from ..errors import Invalid, Refused, TapgateError
from ..events import Broadcast
from ..files import BadFile
from ..haste import quick_turns
from ..problems import Problem
from ..site import Site
from ..tasks import Tasks
from .conditions import HubConditions
from .ends import GatewayEnd
from .pairing import Pairing, code_secret
from .peer import Peer, Send
from .service import Service
from .share import Share
from .share_file import NoHubPolicy, ShareFile

PAIRING_FILE, SHARE_FILE = "pairing.json", "hub-policy.json"


class ManagedElsewhere(Refused):
    template = "This gateway is paired, so people and keys are changed in Home Assistant."


class PairingNotStored(Problem):
    code = "pairing_not_stored"
    title = "The pairing cannot be stored"
    template = "{cause}. Until that is mended, Home Assistant's policy is not in force."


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
        self._conditions = conditions
        self._file = ShareFile(site, folder / SHARE_FILE)
        self._folder = folder
        self._pairing = Pairing()
        self._own = Policy()
        self._wired: Mapping[str, Mapping[str, Any]] = {}
        self._running = True
        self._standing: Mapping[str, Any] | None = None
        self._end: GatewayEnd | None = None
        self._changing = asyncio.Lock()
        self._tasks = Tasks()

    @property
    def is_paired(self) -> bool:
        return self.share is not None

    @property
    def own_doors(self) -> Mapping[str, DoorPolicy]:
        return self._own.doors

    async def load(self, *, running: bool = True) -> None:
        """A pairing that cannot be read still shuts the file's people out."""
        self._running = running
        try:
            self._pairing = await asyncio.to_thread(Pairing.load, self._folder / PAIRING_FILE)
            if self._pairing.key:
                self.share = await self._file.load()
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
                if self._end:
                    self._end.drop(goodbye=True)  # So that the hub learns of it.

    def connect(self, name: str, send: Send) -> GatewayEnd:
        """Give it the frames that come from the hub."""
        self._end = GatewayEnd(name, lambda: self._pairing.secrets, send, self._meet)
        return self._end

    async def stop(self) -> None:
        if self._end:
            self._end.close()
        if self._end and self._end.peer:
            await self._end.peer.tasks.finish()
        await self._tasks.finish(5)
        await self._file.tasks.finish(5)

    async def offer(self, code: str) -> None:
        """A pairing that exists goes on until the new one is complete."""
        await self._save(replace(self._pairing, code=code, offered=None))

    async def unpair(self) -> bool:
        await asyncio.shield(self._tasks.start(self._unpair(), TapgateError))
        if self._end:
            # Later, so that a hub that asked gets its answer.
            asyncio.get_running_loop().call_soon(partial(self._end.drop, goodbye=True))
        return True

    async def update(self, **update: Any) -> None:
        """Returns once it is in force: a revocation must not wait for a slow or a full disk."""
        await asyncio.shield(self._tasks.start(self._update(update), TapgateError))

    async def revision(self) -> str:
        """After any update that an earlier session began."""
        async with self._changing:
            return self.share.revision if self.share else ""

    async def stored_revision(self) -> str:
        return await self._file.settle()

    def set_standing(self, standing: Mapping[str, Any] | None) -> None:
        """What the hub has just told, or None while it is out of reach."""
        self._standing, usage, share = standing, self.site.usage, self.share or Share()
        usage.stale_people = () if standing else share.counted_elsewhere
        shared = share.base.get("shared_areas", ())
        usage.stale_areas = standing["stale_areas"] if standing else shared
        self._conditions.set_levels(standing["levels"] if standing else {})

    def _meet(self, peer: Peer, secret: bytes) -> None:
        code = self._pairing.code
        if code and secret == code_secret(code):
            peer.timeless, peer.answers = ("pair",), {"pair": partial(self._take_key, code)}
            return
        if secret.hex() != self._pairing.key:
            self._tasks.start(self._pair(peer, secret.hex()))
        Service(self, peer)

    async def _take_key(self, code: str, key: str) -> None:
        if self._pairing.code != code:
            raise TapgateError(problem="The gateway has printed a newer code.")
        await self._save(replace(self._pairing, offered=key))

    async def _pair(self, peer: Peer, key: str) -> None:
        async with self._changing:
            try:
                await self._save(Pairing(key=key))
            except BadFile as cause:
                self.site.problems.report(PairingNotStored(cause=cause))
                return peer.end(goodbye=True)  # The next session tries again.
            self.site.problems.clear(PairingNotStored)
            await self._go_by(self.share or Share())
        return await self.site.record("paired")

    async def _unpair(self) -> None:
        async with self._changing:
            was_paired = self.is_paired
            await self._save(Pairing())
            await self._file.delete()
            await self._go_by(None)
        if was_paired:
            await self.site.record("unpaired")

    async def _update(self, update: dict[str, Any]) -> None:
        async with self._changing:
            if not self._pairing.key:
                raise ManagedElsewhere
            with quick_turns():
                share = await asyncio.to_thread((self.share or Share()).updated, **update)
            await self._go_by(share)
            self.site.usage.keep_only(share.people)
            self._file.keep(share)

    async def _go_by(self, share: Share | None) -> None:
        site, policy, misfits = self.site, self._own, list[Invalid]()
        if share:
            policy, misfits = await asyncio.to_thread(share.policy, self._wired, site.hardware)
            site.vault.borrow(share.vault, ManagedElsewhere())
        elif self.share:
            await site.vault.load()
        self.share = share
        self.set_standing(self._standing)
        site.set_policy(policy, running=self._running)
        if misfits:
            site.problems.report(SettingsMisfit(misfits="; ".join(map(str, misfits))))
        else:
            site.problems.clear(SettingsMisfit)
        self.changed.send(None)

    async def _save(self, pairing: Pairing) -> None:
        await asyncio.to_thread(pairing.save, self._folder / PAIRING_FILE)
        self._pairing = pairing
