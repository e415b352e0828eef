"""Results of actions on a site that read badly as a plain table."""

import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from tapgate.actions.action import Result

from .output import cell


def _pairs(fields: Mapping[str, Any]) -> str:
    given = {name: value for name, value in fields.items() if value not in (None, [], "")}
    return "  ".join(f"{name}={cell(value)}" for name, value in given.items())


def _log(result: Result) -> Iterator[str]:
    """Records differ in their fields, so each is a line of its own."""
    for record in result["records"]:
        time = record["time"][:19].replace("T", " ")
        rest = {k: v for k, v in record.items() if k not in ("seq", "time", "event_type")}
        yield f"{cell(time)}  {cell(record['event_type']):14}  {_pairs(rest)}".rstrip()
    if not result["records"]:
        yield "No records."
    if result["next"]:
        yield f"For older records, add --before {result['next']}"


def _status(result: Result) -> Iterator[str]:
    yield f"Time: {result['time']}"
    for reader in result["readers"]:
        yield f"Reader {cell(reader['reader'])}: {'online' if reader['online'] else 'offline'}"
    for door in result["doors"]:
        contact = {True: ", open", False: ", closed", None: ""}[door["open"]]
        yield f"Door {cell(door['door'])}: {door['mode']}{contact}"
    for area in result["inside"]:
        yield f"Inside {cell(area['area'])}: {cell(area['people'] or 'nobody')}"
    for problem in result["problems"]:
        yield f"{problem['severity'].capitalize()} ({problem['code']}): {cell(problem['message'])}"
    if not result["problems"]:
        yield "No problems."


def _who_can_open(result: Result) -> Iterator[str]:
    for person in result["people"]:
        answer = "gets in" if person["granted"] else f"is denied ({person['reason']})"
        hours = f"; schedules: {cell(person['schedules'])}" if person["schedules"] else ""
        yield f"{_person(person['person'], person['name'])} {answer}{hours}"
    if not result["people"]:
        yield "No rule for this door names anybody who has a card."


def _offer(result: Result) -> Iterator[str]:
    person, uid = cell(shlex.quote(result["person"])), result["uid"]
    yield f"Card {uid} ({result['card_type']}) was tapped. It is nobody's yet."
    yield f"To confirm, run add-card with --person {person} --card {uid}"


def _import(result: Result) -> Iterator[str]:
    for row in result["added"]:
        fields = {name: value for name, value in row.items() if name not in ("id", "name")}
        yield f"+ {_person(row['id'], row['name'])}  {_pairs(fields)}".rstrip()
    for row in result["changed"]:
        yield f"~ {_person(row['id'], row['name'])}"
        for change in row["fields"]:
            old, new = (cell(change[side]) or "none" for side in ("old", "new"))
            yield f"    {change['field']}: {old} -> {new}"
    for row in result["removed"]:
        yield f"- {_person(row['id'], row['name'])}"
    if result["ignored_columns"]:
        yield f"Ignored columns: {cell(result['ignored_columns'])}"
    counts = {what: len(result[what]) for what in ("added", "changed", "removed")}
    summary = ", ".join(f"{count} {what}" for what, count in counts.items())
    yield f"{summary}, {result['unchanged']} unchanged."
    if any(counts.values()) and not result["applied"]:
        yield "This was a preview. To make these changes, add --apply."


def _person(person: str, name: str | None) -> str:
    return cell(f"{person} ({name})" if name and name != person else person)


VIEWS: Mapping[str, Callable[[Result], Iterator[str]]] = {
    "get_log": _log,
    "get_status": _status,
    "who_can_open": _who_can_open,
    "enrol_card": _offer,
    "import_people": _import,
}
