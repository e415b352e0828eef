"""Actions that add, change and remove people and their cards."""

import asyncio
from dataclasses import replace
from typing import Any

from .. import schema
from ..access import spreadsheet
from ..access.keeper import Written
from ..access.people import FIELDS, MAX_USES, Person, card
from ..access.people_edits import with_card, with_fields, without_person
from ..access.spreadsheet import CardFormat, DateOrder
from ..cards.identity import Uid
from ..errors import Invalid
from ..haste import quick_turns
from .action import Action, Call, ReaderCall, Result, Subject
from .fields import CARD, PERSON, Choice, Document, Field, Flag, Number, Several, Text

# Not looked up, since it may be new, or gone already.
ANY_PERSON = replace(PERSON, kind=Text(schema.identifier))


def _date(name: str, title: str, description: str) -> Field:
    def as_typed(raw: object) -> str:
        FIELDS[name](raw)
        return str(raw).strip()

    return Field(name, title, description, Text(as_typed), example="2026-12-31 17:30")


_PERSON_FIELDS = (
    Field("name", "Name", "What the person is called.", Text(FIELDS["name"])),
    Field("cards", "Cards", "All of their cards.", Several(lambda raw: str(card(raw)), 100)),
    Field("groups", "Groups", "All of their groups.", Several(schema.identifier, 100)),
    _date("valid_from", "Valid from", "The first day or minute."),
    _date("valid_until", "Valid until", "The last day, or the minute at which it ends."),
    Field("max_uses", "Most uses", "How many openings they get.", Number(0, MAX_USES)),
    Field("disabled", "Disabled", "Denies all of their cards.", Flag()),
)
_CLEAR = Field(
    "clear",
    "Clear",
    "Fields to empty, such as valid_until.",
    Several(schema.choice(list(FIELDS)), len(FIELDS)),
)


def holder_of(call: Call, uid: Uid) -> Person:
    if uid not in call.site.policy.holders:
        raise Invalid(["card"], f"card {uid} belongs to nobody")
    return call.site.policy.holders[uid]


async def _set_person(
    call: Call, person: str, clear: tuple[str, ...] | None, **given: Any
) -> Result:
    fields = dict.fromkeys(clear or ())
    for name, value in given.items():
        if value is not None:
            fields[name] = list(value) if isinstance(value, tuple) else value
    await call.site.keeper.edit_people(lambda now: with_fields(now, person, fields), call.by)
    return {}


async def remove_person(call: Call, person: str) -> Result:
    if removed := person in call.site.policy.people:
        await call.site.keeper.edit_people(lambda now: without_person(now, person), call.by)
    return {"removed": removed}


async def move_card(call: Call, person: str, uid: Uid, place: str | None) -> Result:
    await call.site.keeper.edit_people(lambda now: with_card(now, person, uid, place), call.by)
    return {"person": person}


async def _add_card(call: Call, person: Person, card: Uid) -> Result:
    if (holder := call.site.policy.holders.get(card, person)).id != person.id:
        raise Invalid(["card"], f"card {card} already belongs to {holder.id}")
    return await move_card(call, person.id, card, "cards")


async def _remove_card(call: Call, card: Uid) -> Result:
    return await move_card(call, holder_of(call, card).id, card, None)


async def _mark_lost(call: Call, card: Uid) -> Result:
    return await move_card(call, holder_of(call, card).id, card, "lost_cards")


async def _enrol(call: ReaderCall, person: Person, wait: float) -> Result:
    reader = call.reader.id
    offered = await call.site.enrolments.next_card(reader, wait)
    uid = str(offered.uid)
    await call.site.record("card_offered", uid=uid, person=person.id, reader=reader, by=call.by)
    return {**offered.describe(), "person": person.id}


async def _import(
    call: Call, csv: str | bytes, apply: bool, remove_missing: bool, **notation: Any
) -> Result:
    preview: Result = {}

    def edit(now: Written) -> Written:
        imported = spreadsheet.read_people(csv, known=now, **notation)
        changes = spreadsheet.changes(now, imported, remove_missing=remove_missing)
        preview.update(changes.preview)
        return changes.people

    with quick_turns():
        if apply:
            await call.site.keeper.edit_people(edit, call.by)
        else:
            await asyncio.to_thread(edit, await call.site.keeper.people())
    return {**preview, "applied": apply}


async def _export(call: Call) -> Result:
    people = await call.site.keeper.people()
    return {"content": await asyncio.to_thread(spreadsheet.write_people, people)}


ACTIONS = (
    Action(
        "set_person",
        "Set person",
        "Adds a person, or changes the fields that are given.",
        Subject.SITE,
        _set_person,
        (ANY_PERSON, *_PERSON_FIELDS, _CLEAR),
    ),
    Action(
        "remove_person",
        "Remove person",
        "Removes a person and their cards. Their records stay in the log.",
        Subject.SITE,
        remove_person,
        (ANY_PERSON,),
        returns="`removed`, which is false if there was no such person",
    ),
    Action(
        "add_card",
        "Add card",
        "Gives a card to a person. Also for a lost card that has turned up.",
        Subject.SITE,
        _add_card,
        (PERSON, replace(CARD, kind=Text(card))),
        returns="`person`",
    ),
    Action(
        "remove_card",
        "Remove card",
        "Takes a card from its person. It is then unknown.",
        Subject.SITE,
        _remove_card,
        (CARD,),
        returns="`person`",
    ),
    Action(
        "mark_card_lost",
        "Mark card lost",
        "Denies one card. The log still names its owner if it is tried.",
        Subject.SITE,
        _mark_lost,
        (CARD,),
        returns="`person`",
    ),
    Action(
        "enrol_card",
        "Enrol card",
        "Waits for the next unknown card on a reader, and offers it for a person without opening "
        "a door. Confirm it with add_card.",
        Subject.READER,
        _enrol,
        (PERSON, Field("wait", "Wait", "Seconds to wait.", Number(1, 300, "s", False), default=30)),
        uses_site=True,
        returns="`person`, `uid` and `card_type`, and where known `atqa`, `sak`, `uid_decimal`, "
        "`random_uid` and `maybe_random_uid`",
    ),
    Action(
        "import_people",
        "Import people",
        "Shows what a spreadsheet would change, and with apply changes all of it or nothing.",
        Subject.SITE,
        _import,
        (
            Field("csv", "CSV", "The spreadsheet, as CSV.", Document(), required=True),
            Field("apply", "Apply", "Make the changes.", Flag(), default=False),
            Field(
                "remove_missing",
                "Remove missing",
                "Remove the people who are not in it.",
                Flag(),
                default=False,
            ),
            Field("card_format", "Card format", "How it writes cards.", Choice(tuple(CardFormat))),
            Field("date_order", "Date order", "How it writes dates.", Choice(tuple(DateOrder))),
        ),
        returns="`added`, `changed`, `removed`, `unchanged`, `ignored_columns` and `applied`",
    ),
    Action(
        "export_people",
        "Export people",
        "Gives all people as CSV, which imports again unchanged.",
        Subject.SITE,
        _export,
        only_asks=True,
        returns="`content`",
    ),
)
