"""Actions on the audit log."""

from datetime import datetime
from typing import Any

from .. import schema
from ..access import log_export
from ..access.audit import MAX_PAGE, Cursor, Query, parse_cursor
from ..access.people import moment, moment_ending
from ..cards.identity import Uid
from ..errors import NeedsConfirmation, Refused
from ..site import Site
from .action import Action, Call, Channel, Result, Subject
from .fields import CONFIRM, GATEWAY, Choice, Field, Number, Text
from .people import ANY_PERSON, remove_person
from .questions import in_site_zone

_MAX_EXPORT_CHARACTERS = 4_000_000
_ID = Text(schema.identifier)
FILTERS = (
    Field("event_type", "Event type", "Only this kind.", _ID, example="access_denied"),
    Field("reason", "Reason", "Only denials for this reason.", _ID, example="unknown_card"),
    Field("door", "Door", "Only this door.", _ID),
    Field("person", "Person", "Only this person.", _ID),
    Field("uid", "UID", "Only this card.", Text(Uid.parse)),
    Field("since", "Since", "The first day or minute.", Text(moment), example="2026-12-01"),
    Field("until", "Until", "The last day, or the minute that ends it.", Text(moment_ending)),
)


class ExportTooLarge(Refused):
    template = (
        "This export is over the limit of {limit} characters for one answer. Narrow it with since "
        "and until, or export from the panel or a shell."
    )


def query_of(site: Site, since: datetime | None, until: datetime | None, **equal: Any) -> Query:
    """Takes the values of `FILTERS`."""
    start, end = (in_site_zone(site, at).timestamp() if at else None for at in (since, until))
    return Query({name: str(value) for name, value in equal.items() if value}, start, end)


async def _get(call: Call, limit: int, before: Cursor | None, **filters: Any) -> Result:
    page = await call.site.audit.page(query_of(call.site, **filters), limit, before)
    return {"records": page.records, "next": page.next}


async def _export(call: Call, **fields: Any) -> Result:
    form, content = fields.pop("format"), ""
    async for piece in log_export.export(call.site.audit, query_of(call.site, **fields), form):
        if len(content := content + piece) > _MAX_EXPORT_CHARACTERS:
            raise ExportTooLarge(limit=f"{_MAX_EXPORT_CHARACTERS:,}")
    return {"content": content}


async def _erase(call: Call, person: str, confirm: bool) -> Result:
    if not confirm:
        raise NeedsConfirmation(risk="This removes the person and all their records for good.")
    known = call.site.policy.people.get(person)
    await remove_person(call, person)
    cards = (*known.cards, *known.lost_cards) if known else ()
    erased = await call.site.audit.erase(person, map(str, cards))
    await call.site.record("person_erased", by=call.by, records=erased)
    return {"records": erased}


async def _acknowledge(call: Call) -> Result:
    call.site.journal.acknowledge_damage()
    await call.site.record("damage_acknowledged", by=call.by)
    return {}


EXPORT = Action(
    "export_log",
    "Export log",
    "Gives the audit log as CSV or JSON, newest first.",
    Subject.SITE,
    _export,
    (Field("format", "Format", "Which form.", Choice(log_export.FORMATS), default="csv"), *FILTERS),
    only_asks=True,
    returns="`content`, of up to 4 million characters; a shell prints any size",
)
ACTIONS = (
    Action(
        "get_log",
        "Get log",
        "Gives a page of the audit log, newest first.",
        Subject.SITE,
        _get,
        (
            *FILTERS,
            Field("limit", "Limit", "Records to a page.", Number(1, MAX_PAGE), default=50),
            Field("before", "Before", "The next of the page before.", Text(parse_cursor)),
        ),
        only_asks=True,
        returns="`records`, and `next` if there are more",
    ),
    EXPORT,
    Action(
        "erase_person",
        "Erase person",
        "Removes a person from the policy, and every record of them from the log.",
        Subject.SITE,
        _erase,
        (ANY_PERSON, CONFIRM),
        # Whoever can publish must not be able to cover their tracks.
        channels=frozenset(Channel) - {Channel.MQTT},
        returns="`records`: how many were erased",
    ),
    Action(
        "acknowledge_damage",
        "Acknowledge damage",
        "After the log's file was damaged, lets cards with max_uses open again.",
        Subject.SITE,
        _acknowledge,
        (GATEWAY,),
    ),
)
