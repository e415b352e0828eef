"""Keeping one gateway informed: of its share of the policy, of tallies, and of how things stand."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ..access.tallies import Tally
from ..cards.identity import Uid
from ..errors import TapgateError
from ..problems import Problem
from ..site import Site
from . import reports
from .editor import Editor
from .errors import GatewayOffline
from .peer import PING_SECONDS, Peer
from .shares import Edition
from .tally_feed import TallyFeed

_RETRY_SECONDS = 10.0
# In the hub's journal, by gateway: the revision that it has in force and on its disk, or "".
REVISION = "gateway_revision"


class PolicyRefused(Problem):
    code = "policy_refused"
    title = "A gateway refuses the latest policy"
    template = (
        "Gateway {gateway} decides by an older policy, so a card that was removed since then still "
        "opens its doors. Check that it runs the same version of Tapgate. {cause}"
    )


class Briefing:
    """`changed` is called when `REVISION` has."""

    def __init__(
        self, site: Site, gateway: str, editor: Editor, changed: Callable[[], object]
    ) -> None:
        self._site = site
        self._gateway = gateway
        self._editor = editor
        self._changed = changed
        # Outlasts the session, so that uses spent while apart count even if the rules have changed.
        self._told: Edition | None = None
        self._standing_changed = asyncio.Event()

    def restate(self) -> None:
        """How things stand may have changed."""
        self._standing_changed.set()

    async def run(self, peer: Peer, revision: str) -> None:
        """For one session, in which the gateway began with this revision in force."""
        news = asyncio.Event()
        stop = self._editor.changed.subscribe(lambda _: news.set())
        try:
            if self._site.journal.state(REVISION).get(self._gateway) != revision:
                self._note("")
            while not (edition := self._editor.edition):
                news.clear()
                await news.wait()
            self._told = self._told or edition
            feed = TallyFeed(peer, self._site, self._concerns, self._believed)
            peer.listeners = {**peer.listeners, "tallies": feed.receive}
            await peer.ask("tallies")
            feed.start()
            peer.keep(self._tell_standing(peer))
            await self._keep_in_step(peer, feed, revision, news)
        finally:
            stop()
            self._site.problems.clear(PolicyRefused, self._gateway)

    async def _keep_in_step(
        self, peer: Peer, feed: TallyFeed, revision: str, news: asyncio.Event
    ) -> None:
        """Nothing here waits for a disk, since the next edition may hold a revocation."""
        name, problems = self._gateway, self._site.problems
        held = self._told if self._told and self._told.revision == revision else None
        confirming: asyncio.Task[Any] | None = None
        while True:
            news.clear()
            if (edition := self._editor.edition) is None or (edition is held and confirming):
                await news.wait()
                continue
            if confirming:
                confirming.cancel()
            try:
                await self._send(peer, feed, edition, held, revision)
            except GatewayOffline:
                raise
            except TapgateError as cause:
                held, revision = None, ""
                problems.report(PolicyRefused(gateway=name, cause=cause), name)
                with suppress(TimeoutError):
                    await asyncio.wait_for(news.wait(), _RETRY_SECONDS)
            else:
                held, revision = edition, edition.revision
                problems.clear(PolicyRefused, name)
                confirming = peer.keep(self._confirm(peer))

    async def _send(
        self, peer: Peer, feed: TallyFeed, edition: Edition, held: Edition | None, revision: str
    ) -> None:
        if edition.revision == revision:
            self._told = edition
            return
        update = await self._editor.update_for(self._gateway, edition, held)
        # If the answer is lost, the gateway may have either revision.
        self._note("")
        peer.tasks.start(self._site.journal.write(None))
        self._told = edition
        self.restate()
        # First, or whoever is new there would for a moment have all their uses again.
        feed.send_now(_keys_of(update["people"]) if update["since"] else None)
        await peer.ask("policy", **update)

    async def _confirm(self, peer: Peer) -> None:
        """The gateway reports a disk that refuses as a problem of its own."""
        while True:
            try:
                return self._note(reports.line(await peer.ask("store")))
            except GatewayOffline:
                raise
            except TapgateError:
                await asyncio.sleep(_RETRY_SECONDS)

    def _note(self, revision: str) -> None:
        self._site.journal.stage((REVISION, self._gateway, revision))
        self._changed()

    async def _tell_standing(self, peer: Peer) -> None:
        """Again and again, since a gateway believes only what has come in good time."""
        stop, told = self._site.inputs.changed.subscribe(lambda _: self.restate()), None
        try:
            while True:
                with suppress(TimeoutError):
                    async with asyncio.timeout(PING_SECONDS):
                        while True:
                            self._standing_changed.clear()
                            if (standing := self._standing()) != told:
                                peer.tell("standing", told := standing)
                            await self._standing_changed.wait()
                told = None
        finally:
            stop()

    def _standing(self) -> dict[str, Any]:
        assert self._told
        site, scope = self._site, self._told.scope(self._gateway)
        return {
            "levels": {source.target: site.inputs.level(source) for source in scope.conditions},
            "stale_areas": sorted(scope.areas.intersection(site.usage.stale_areas)),
        }

    def _concerns(self, tally: Tally, key: str) -> bool:
        """Of those whom it only lets out, a gateway may know and say only whether they are in."""
        assert self._told
        policy, scope = self._told.policy, self._told.scope(self._gateway)
        is_card = tally is Tally.CARD
        person = policy.holders.get(Uid.parse(key)) if is_card else policy.people.get(key)
        if person is None or person.id not in self._site.policy.people:
            return False
        return person in (scope if tally is Tally.PRESENCE else scope.here)

    def _believed(self, tally: Tally, key: str, raw: Any) -> Any:
        assert self._told
        areas = self._told.scope(self._gateway).areas
        return reports.tally(tally, key, raw, areas) if self._concerns(tally, key) else None


def _keys_of(people: Mapping[str, Any]) -> set[str]:
    cards = (uid for share in people.values() if share for uid in share["fields"].get("cards", ()))
    return {*people, *cards}
