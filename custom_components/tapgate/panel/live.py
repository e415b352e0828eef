"""The subscription that keeps a panel up to date."""

import asyncio
from collections.abc import Mapping
from typing import Any

from ..entries import reader_entries
from ..lib.tapgate.access.database import Record
from ..lib.tapgate.access.names import gateway_of
from ..lib.tapgate.access.policy import Policy
from ..lib.tapgate.actions import ACTIONS
from ..lib.tapgate.actions.action import Result
from .command import Command, Request

# However busy the doors are, a panel gets no more than one message in this time.
_PAUSE_SECONDS = 0.1
_MAX_WARNINGS = 20


class _Feed:
    """Each message has whichever of `policy`, `status` and `logged` have changed."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._due = asyncio.Event()
        self._policy_changed = True
        self._logged: set[str | None] = set()
        self._status: Result = {}

    async def run(self) -> None:
        hub = self._request.hub
        stops = [
            hub.site.events.subscribe(lambda _: self._due.set()),
            hub.site.journal.recorded.subscribe(self._on_record),
            hub.site.problems.changed.subscribe(lambda _: self._due.set()),
            hub.stored.changed.subscribe(self._on_policy),
        ]
        try:
            while True:
                self._due.clear()
                if news := await self._news():
                    self._request.connection.send_event(self._request.id, news)
                await asyncio.sleep(_PAUSE_SECONDS)
                await self._due.wait()
        finally:
            for stop in stops:
                stop()

    def _on_record(self, record: Record) -> None:
        self._logged.add(record.get("door"))
        self._due.set()

    def _on_policy(self, _: None) -> None:
        self._policy_changed = True
        self._due.set()

    async def _news(self) -> Result:
        news: Result = {}
        if self._policy_changed:
            self._policy_changed = False
            news["policy"] = await self._policy()
        if (status := await self._current_status()) != self._status:
            news["status"] = self._status = status
        if self._logged:
            news["logged"], self._logged = list(self._logged), set()
        return news

    async def _policy(self) -> Result:
        stored = self._request.hub.stored
        outline = await self._request.hass.async_add_executor_job(
            _outline, stored.written, stored.policy
        )
        return {**outline, "keys": stored.key_names}

    async def _current_status(self) -> Result:
        hass, site = self._request.hass, self._request.hub.site
        status = await ACTIONS["get_status"].run(self._request.call, {})
        titles = {name: entry.title for name, entry in reader_entries(hass).items()}
        return {
            "doors": status["doors"],
            "gateways": status["gateways"],
            "readers": [
                {**reader, "name": titles.get(reader["reader"], reader["reader"])}
                for reader in status["readers"]
            ],
            "inside": [{**area, "people": len(area["people"])} for area in status["inside"]],
            "problems": [
                {
                    **problem.describe(),
                    "translation_key": problem.translation_key(),
                    "translation_placeholders": problem.details,
                }
                for problem in site.problems.current.values()
            ],
        }


def _outline(written: Mapping[str, Any], policy: Policy | None) -> Result:
    """All but the people, who are too many to send. `written` is what edits start from."""
    readable, policy = policy is not None, policy or Policy()
    groups = {group for person in policy.people.values() for group in person.groups}
    return {
        "readable": readable,
        "written": {name: part for name, part in written.items() if readable and name != "people"},
        "doors": [
            {
                "id": door.id,
                "name": door.name,
                "readers": [*door.readers, *door.exit_readers],
                "gateway": gateway_of(door.id),
                # Only a gateway knows its own locks, and it refuses what they cannot do.
                "can_hold": door.can_hold or bool(gateway_of(door.id)),
            }
            for door in policy.doors.values()
        ],
        "schedules": [
            {"id": name, "spans": {str(day): spans for day, spans in schedule.spans.items()}}
            for name, schedule in policy.schedules.items()
        ],
        "people": len(policy.people),
        "groups": sorted(groups),
        "warnings": [str(warning) for warning in policy.warnings[:_MAX_WARNINGS]],
    }


async def _subscribe(request: Request) -> Result:
    task = request.hass.async_create_background_task(
        _Feed(request).run(), "tapgate panel", eager_start=False
    )
    request.connection.subscriptions[request.id] = task.cancel
    return {}


COMMANDS = (Command("subscribe", _subscribe),)
