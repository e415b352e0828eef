"""The site key and the issued cards. Their file is apart from the log, which may be damaged."""

import asyncio
import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from .. import schema
from ..cards.identity import Uid
from ..cards.issued import Issued, SiteKey
from ..errors import TapgateError
from ..events import Broadcast
from ..files import read_bytes, replace_file
from ..problems import Problem, Problems, Severity
from .clock import Clock
from .database import StorageFailed
from .tallies import Tallies, Tally
from .vault_contents import Contents, Entry, Standing

_MAX_BYTES = 64 * 2**20
_NEW = Entry()


class VaultUnreadable(Problem):
    code = "vault_unreadable"
    title = "The site key cannot be read"
    template = (
        "{path} cannot be read ({cause}), so no issued card opens a door, and revoked cards are "
        "not known. Restore the file from a backup and restart, or import the site key."
    )


class KeyNotExported(Problem):
    code = "site_key_not_exported"
    title = "Export the site key"
    severity = Severity.NOTICE
    template = (
        "Losing the site key means issuing every card again. Export it, in the panel under Keys "
        "or with tapgate export-site-key, and keep the export away from this computer."
    )


class Vault:
    def __init__(
        self, path: Path | None, tallies: Tallies, clock: Clock, problems: Problems
    ) -> None:
        self.contents = Contents()
        self.changed: Broadcast[None] = Broadcast()
        self._path = path
        self._tallies = tallies
        self._clock = clock
        self._problems = problems
        self.is_readable = True
        self._refusal: TapgateError | None = None
        self._changing = asyncio.Lock()

    async def load(self) -> None:
        def read(path: Path) -> Contents:
            if not path.exists():
                return Contents()
            return schema.validate(Contents.from_json, json.loads(read_bytes(path, _MAX_BYTES)))

        self.contents, self._refusal = Contents(), None
        try:
            self._use(await asyncio.to_thread(read, self._path) if self._path else Contents())
        except (TapgateError, OSError, ValueError, RecursionError) as cause:
            self.is_readable = False
            reason = "it is not JSON" if isinstance(cause, ValueError) else cause
            self._problems.report(VaultUnreadable(path=self._path, cause=reason))

    def borrow(self, contents: Contents, refusal: TapgateError) -> None:
        """Go by another's contents until the next `load`, and answer each change with this."""
        self._refusal = refusal
        self._use(contents)

    def _use(self, contents: Contents) -> None:
        self.contents, key = contents, contents.key
        self._problems.clear(VaultUnreadable)
        if key and key.can_issue and contents.exported < key.current.number:
            self._problems.report(KeyNotExported())
        else:
            self._problems.clear(KeyNotExported)
        self.changed.send(None)

    async def change(
        self, edit: Callable[[Contents], Contents], *, replacing: bool = False
    ) -> None:
        """Store, and then use. A file that is being replaced is kept beside the new one."""

        def save(path: Path, contents: Contents) -> None:
            if replacing and path.exists():
                kept = path.with_name(f"{path.name}.replaced-{path.stat().st_mtime_ns}")
                replace_file(kept, read_bytes(path, _MAX_BYTES))
            replace_file(path, json.dumps(contents.to_json()).encode(), private=True)

        async def in_turn() -> None:
            async with self._changing:
                if self._refusal:
                    raise self._refusal.with_traceback(None)
                if not (self.is_readable or replacing):
                    raise StorageFailed(path=self._path, cause="it cannot be read")
                contents = edit(self.contents)
                if self._path:
                    await asyncio.to_thread(save, self._path, contents)
                self.is_readable = True
                self._use(contents)

        await asyncio.shield(in_turn())

    async def site_key(self) -> SiteKey:
        """Made at first use, and on the disk before any card gets a key from it."""
        if self.contents.key is None:
            await self.change(lambda now: replace(now, key=now.key or SiteKey.generate()))
        assert self.contents.key
        return self.contents.key

    async def set_entry(self, uid: Uid, standing: Standing, issued: Issued | None) -> None:
        """An admin's word on a card, which also lifts a block."""
        mark = self._tallies.of(Tally.CARD).get(str(uid), {"epoch": 0})
        epoch = self._clock.after(max(self.entry(uid).epoch, mark["epoch"]))
        entry = Entry(standing, epoch, issued)
        await self.change(lambda now: replace(now, cards={**now.cards, uid: entry}))

    def entry(self, uid: Uid) -> Entry:
        return self.contents.cards.get(uid, _NEW)

    def issued(self, uid: Uid) -> Issued | None:
        """The furthest that the card is known to have got."""
        mark = self._mark(uid)
        return Issued.from_json(mark["issued"]) if mark else self.entry(uid).issued

    def is_blocked(self, uid: Uid) -> bool:
        return bool((mark := self._mark(uid)) and mark["blocked"])

    def learn(self, uid: Uid, issued: Issued, *, blocked: bool = False) -> None:
        """What a door has seen."""
        epoch = (self._mark(uid) or {"epoch": self.entry(uid).epoch})["epoch"]
        mark = {"epoch": epoch, "blocked": blocked, "issued": issued.to_json()}
        self._tallies.merge(Tally.CARD, str(uid), mark)

    def _mark(self, uid: Uid) -> dict[str, object] | None:
        mark = self._tallies.of(Tally.CARD).get(str(uid))
        return mark if mark and mark["epoch"] >= self.entry(uid).epoch else None
