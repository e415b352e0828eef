"""Keeping a gateway's share on its disk, without holding up the next one."""

import asyncio
from contextlib import suppress
from pathlib import Path

from ..files import BadFile
from ..problems import Problem
from ..site import Site
from ..tasks import Tasks
from .share import Share


class NoHubPolicy(Problem):
    code = "no_hub_policy"
    title = "The policy from Home Assistant is not stored"
    template = "{cause}. After a restart no card opens until Home Assistant is reached."


class OldHubPolicy(Problem):
    code = "old_hub_policy"
    title = "An old policy is still stored"
    template = (
        "{cause}. After a restart, cards that were removed since open again until Home Assistant "
        "is reached. Mend or replace the disk."
    )


class ShareFile:
    def __init__(self, site: Site, path: Path) -> None:
        self.tasks = Tasks()
        self._site = site
        self._path = path
        self._wanted: Share | None = None
        self._stored: Share | None = None
        self._writing = asyncio.Lock()

    async def load(self) -> Share:
        """Raises `BadFile`."""
        self._wanted = self._stored = share = await asyncio.to_thread(Share.load, self._path)
        return share

    def keep(self, share: Share) -> None:
        self._wanted = share
        self.tasks.start(self._write())

    async def settle(self) -> str:
        """Try again if need be, and give the revision that is stored. Raises `BadFile`."""
        if failure := await asyncio.shield(self.tasks.start(self._write())):
            raise failure
        return self._stored.revision if self._stored else ""

    async def delete(self) -> None:
        async with self._writing:
            self._wanted = self._stored = None
            await self._unlink()
            self._show(None)

    async def _write(self) -> BadFile | None:
        async with self._writing:
            if (share := self._wanted) is None or share is self._stored:
                return None
            self._stored = None
            # The counts of those who are new in it go first.
            await self._site.journal.write(None)
            try:
                await asyncio.to_thread(share.save, self._path)
            except BadFile as cause:
                # The older one would let in whoever has been removed since.
                self._show((NoHubPolicy if await self._unlink() else OldHubPolicy)(cause=cause))
                return cause
            self._stored = share
            self._show(None)
            return None

    async def _unlink(self) -> bool:
        with suppress(OSError):
            await asyncio.to_thread(self._path.unlink, missing_ok=True)
            return True
        return False

    def _show(self, problem: Problem | None) -> None:
        for kind in (NoHubPolicy, OldHubPolicy):
            if isinstance(problem, kind):
                self._site.problems.report(problem)
            else:
                self._site.problems.clear(kind)
