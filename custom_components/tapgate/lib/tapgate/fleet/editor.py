"""Making an edition of each change of the hub's policy or vault."""

import asyncio
import logging
from collections.abc import Mapping
from typing import Any

from ..access.policy import Policy
from ..events import Broadcast
from ..haste import quick_turns
from ..problems import Problem
from ..site import Site
from .shares import Edition, Json

_LOGGER = logging.getLogger(__name__)


class NotHandedOut(Problem):
    code = "not_handed_out"
    title = "Changes do not reach the gateways"
    template = (
        "The gateways keep the policy that they have, so a card that is removed now still opens "
        "their doors. {cause}"
    )


class Editor:
    """`edition` is the last that was made. It `is_current` unless something has changed since."""

    def __init__(self, site: Site) -> None:
        self.edition: Edition | None = None
        self.is_current = False
        self.changed: Broadcast[None] = Broadcast()
        self._site = site
        self._source: tuple[Mapping[str, Any], Policy] | None = None
        self._stale = asyncio.Event()
        self._copying = asyncio.Lock()
        site.vault.changed.subscribe(lambda _: self._outdate())

    def publish(self, written: Mapping[str, Any], policy: Policy) -> None:
        self._source = written, policy
        self._outdate()

    async def update_for(self, gateway: str, new: Edition, old: Edition | None) -> Json:
        """Whole shares take turns, since many busy threads would starve the event loop."""
        if old:
            return await asyncio.to_thread(new.update_for, gateway, old)
        async with self._copying:
            with quick_turns():
                return await asyncio.to_thread(new.update_for, gateway, None)

    async def run(self) -> None:
        site = self._site
        while await self._stale.wait():
            self._stale.clear()
            if self._source is None:
                continue
            # Without the vault, an edition would bring back every card that was revoked.
            if not site.vault.is_readable:
                site.problems.report(NotHandedOut(cause="The site key cannot be read."))
                continue
            try:
                self.edition = await self._make(*self._source)
            except Exception:  # The next change may be a revocation, so this must go on.
                _LOGGER.exception("Preparing the policy for gateways crashed")
                site.problems.report(NotHandedOut(cause="See the log."))
            else:
                site.problems.clear(NotHandedOut)
                self.is_current = not self._stale.is_set()
                self.changed.send(None)

    async def _make(self, written: Mapping[str, Any], policy: Policy) -> Edition:
        vault, zone, old = self._site.vault.contents, str(self._site.clock.zone()), self.edition

        def make() -> Edition:
            new = Edition(written, policy, vault, zone)
            if old:
                new.changed_since(old)
            return new

        with quick_turns():
            return await asyncio.to_thread(make)

    def _outdate(self) -> None:
        self.is_current = False
        self._stale.set()
        self.changed.send(None)
