"""Following the gateway's file as it is edited, and editing its people."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from pathlib import Path

from tapgate.access.keeper import Written
from tapgate.access.people import holders_of, parse_people
from tapgate.errors import Refused
from tapgate.files import BadFile, replace_file
from tapgate.fleet.membership import ManagedElsewhere, Membership
from tapgate.problems import Problem
from tapgate.schema import validate

from . import last_good
from .config import Config, load_config, read_source

_LOGGER = logging.getLogger(__name__)

_LOOK_SECONDS = 0.25


class BadEdit(Problem):
    code = "bad_policy"
    title = "The gateway's file has a mistake"
    template = "The last good policy is still in force, so no change has taken effect. {mistake}"


class NoSpareCopy(Problem):
    code = "no_last_good"
    title = "The last good policy is not saved"
    template = "After a bad edit, the gateway could not start again. {cause}"


class NeedsRestart(Problem):
    code = "needs_restart"
    title = "The gateway needs a restart"
    template = "A change of id, state_dir or mqtt takes effect only when the gateway is restarted."


class PeopleNotInCsv(Refused):
    template = (
        "The people are listed in {path}, which Tapgate does not rewrite. Edit it, or move them "
        "to a CSV file with export-people and write `people: people.csv`."
    )


class FileKeeper:
    def __init__(self, membership: Membership, config: Config) -> None:
        self.config = config
        self._site = membership.site
        self._membership = membership
        self._started_with = config.fixed
        self._state_dir = config.state_dir
        self._changing = asyncio.Lock()
        self._watched = set(config.sources)
        self._seen: object = None

    async def start(self, mistake: BadFile | None) -> None:
        await self._apply(self.config)
        if mistake:
            self._site.problems.report(BadEdit(mistake=mistake))
        elif earlier := await asyncio.to_thread(last_good.replaced_by, self.config):
            await self._record(earlier, "file")
        await self._remember()

    async def stop(self) -> None:
        """Let an edit finish, and start no other: it would bring stopped doors back."""
        await self._changing.acquire()

    async def watch(self) -> None:
        """A file is read once it has stood still, so that half a save is not taken for a policy."""
        before = None
        while True:
            await asyncio.sleep(_LOOK_SECONDS)
            now = _stamps(self._watched)
            if now == before:
                try:
                    await self.catch_up()
                except Exception:  # The next edit may be a revocation, so watching must go on.
                    _LOGGER.exception("Reloading crashed")
                    self._site.problems.report(BadEdit(mistake="See the gateway's log."))
            before = now

    async def catch_up(self) -> None:
        async with self._changing:
            if _stamps(self._watched) != self._seen:
                await self._reload("file")

    def reload_soon(self) -> None:
        """Also if the files look the same, since a secret may have changed."""
        self._seen = None

    @property
    def warning(self) -> str | None:
        """For whoever asks the site something, and believes that it goes by the file."""
        problem = self._site.problems.current.get(BadEdit.translation_key())
        return str(problem) if problem else None

    async def people(self) -> Written:
        if self._membership.is_paired:
            raise ManagedElsewhere
        return self.config.people

    async def edit_people(self, edit: Callable[[Written], Written], by: str) -> None:
        async def in_turn() -> None:
            async with self._changing:
                if self._membership.is_paired:
                    raise ManagedElsewhere
                if mistake := await self._reload("file"):
                    raise mistake
                await asyncio.to_thread(self._rewrite, edit)
                if mistake := await self._reload(by):
                    raise mistake

        await asyncio.shield(in_turn())

    def _rewrite(self, edit: Callable[[Written], Written]) -> None:
        if (file := self.config.people_file) is None:
            raise PeopleNotInCsv(path=self.config.path)
        people = edit(self.config.people)
        holders_of(validate(parse_people, people, ("people",)))
        replace_file(file.path, file.rewritten(self.config.sources[file.path], people))

    async def _reload(self, by: str) -> BadFile | None:
        def read(path: Path) -> bytes:
            # Also a people's file that a bad edit names, and that is still to be written.
            self._watched.add(path)
            return read_source(path)

        old, self._seen = self.config, _stamps(self._watched)
        try:
            new = await asyncio.to_thread(load_config, old.path, read)
        except BadFile as mistake:
            self._site.problems.report(BadEdit(mistake=mistake))
            return mistake
        if new.sources != old.sources or new.written != old.written:
            await self._apply(new)
            _LOGGER.info("Reloaded %s", new.path)
            for warning in new.warnings:
                _LOGGER.warning("%s", warning)
            await self._record(old, by)
            await self._remember()
        self._site.problems.clear(BadEdit)
        return None

    async def _record(self, old: Config, by: str) -> None:
        if self._membership.is_paired:
            await self._site.record("wiring_changed", by=by)
        else:
            await self._site.record_change(old.policy, self.config.policy, by)

    async def _apply(self, config: Config) -> None:
        site, self.config = self._site, config
        await self._membership.set_own(config.policy, config.doors)
        for name, reader in tuple(site.readers.items()):
            if config.readers.get(name) != reader.config:
                await site.remove_reader(name)
        for name in [name for name in config.readers if name not in site.readers]:
            site.add_reader(name, config.readers[name])
        if config.fixed == self._started_with:
            site.problems.clear(NeedsRestart)
        else:
            site.problems.report(NeedsRestart())

    async def _remember(self) -> None:
        try:
            await asyncio.to_thread(last_good.remember, self.config, self._state_dir)
            self._site.problems.clear(NoSpareCopy)
        except BadFile as cause:
            self._site.problems.report(NoSpareCopy(cause=cause))


def _stamps(paths: Iterable[Path]) -> dict[Path, object]:
    def stamp(path: Path) -> object:
        try:
            status = path.stat()
        except OSError:
            return None
        return status.st_ino, status.st_size, status.st_ctime_ns

    return {path: stamp(path) for path in tuple(paths)}
