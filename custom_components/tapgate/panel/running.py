"""Running any of the library's actions."""

from collections.abc import Mapping
from typing import Any

from ..lib.tapgate import schema
from ..lib.tapgate.actions import ACTIONS
from ..lib.tapgate.actions.action import Action, Result
from ..revisions import expecting_people
from .command import Command, Request, mapping


async def _run(
    request: Request,
    action: Action,
    fields: Mapping[str, Any] | None = None,
    revision: str | None = None,
) -> Result:
    if action.needs_site and not action.only_asks:
        request.hub.require_doors()
    with expecting_people(revision):
        work = action.run_on_named(request.call, fields or {})
        # Only a reader waits. A lockdown must not stop halfway because a phone went to sleep.
        return await (request.while_wanted(work) if action.needs_reader else work)


COMMANDS = (
    Command(
        "run",
        _run,
        {"action": schema.member(ACTIONS, "action")},
        {"fields": mapping, "revision": schema.text},
    ),
)
