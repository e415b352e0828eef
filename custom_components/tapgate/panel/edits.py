"""Changing parts of the policy."""

from itertools import chain, count

from ..lib.tapgate import schema
from ..lib.tapgate.access.policy_schema import SECTIONS
from ..lib.tapgate.access.spreadsheet.naming import id_from
from ..lib.tapgate.actions.action import Result
from ..lib.tapgate.actions.fields import Several
from ..revisions import Change, changed
from .command import Command, Request

_MAX_CHANGES = 100


def _path(raw: object) -> tuple[str, ...]:
    """A section, an id in it, and a field of that."""
    section, *rest = Several(schema.text, 3)(raw)
    return schema.choice(SECTIONS)(section), *rest


_CHANGE = schema.section({"path": _path}, dict.fromkeys(("was", "value"), lambda raw: raw))


async def _edit(request: Request, changes: tuple[Change, ...]) -> Result:
    request.hub.require_doors()
    await request.hub.stored.edit(lambda written: changed(written, changes), request.call.by)
    return {}


async def _free_id(request: Request, section: str, name: str) -> Result:
    """Not one that a rule still names, whose rights the newcomer would inherit."""
    policy = request.hub.site.policy
    named = (person for rule in policy.rules for person in rule.people)
    taken = {*policy.people, *named} if section == "people" else policy.doors
    stem = id_from(name)[: schema.MAX_ID_LENGTH - 10] or section
    ids = chain([stem], (f"{stem}_{number}" for number in count(2)))
    return {"id": next(free for free in ids if free not in taken)}


COMMANDS = (
    Command("edit", _edit, {"changes": Several(lambda raw: Change(**_CHANGE(raw)), _MAX_CHANGES)}),
    Command(
        "free_id",
        _free_id,
        {
            "section": schema.choice(("doors", "people")),
            "name": lambda raw: schema.bounded_text(raw, 200),
        },
    ),
)
