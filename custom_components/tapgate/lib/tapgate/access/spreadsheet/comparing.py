"""What an import would change."""

from dataclasses import dataclass
from typing import Any

from .problems import BadSpreadsheet
from .reading import Imported
from .records import People, Record, differences, shared_cards, tidy


@dataclass(frozen=True, slots=True)
class Changes:
    """`preview` is plain JSON. `people` is everyone afterwards, the untouched as they were."""

    preview: dict[str, Any]
    people: dict[str, Record]


def changes(current: People, imported: People, *, remove_missing: bool) -> Changes:
    """Raises `BadSpreadsheet` if a card would end up with two people."""
    source = imported if isinstance(imported, Imported) else Imported()
    incoming = source or {person_id: tidy(person_id, raw) for person_id, raw in imported.items()}
    people: dict[str, Record] = {}
    holders: dict[str, Record] = {}
    added, changed, removed, unchanged = [], [], [], 0
    for person_id in {**current, **imported}:
        if person_id not in current:
            people[person_id] = holders[person_id] = new = incoming[person_id]
            added.append({**_label(person_id, new), **new})
            continue
        old = tidy(person_id, current[person_id])
        if person_id not in imported and remove_missing:
            removed.append(_label(person_id, old))
            continue
        holders[person_id] = new = incoming.get(person_id, old)
        if differing := differences(person_id, old, new):
            people[person_id] = new
            fields = [{"field": f, "old": old.get(f), "new": new.get(f)} for f in differing]
            changed.append({**_label(person_id, new), "fields": fields})
        else:
            people[person_id] = dict(current[person_id] or {})
            unchanged += 1
    if problems := list(shared_cards(holders, source.lines)):
        raise BadSpreadsheet(problems)
    preview = {
        "added": added,
        "changed": changed,
        "removed": removed,
        "unchanged": unchanged,
        "ignored_columns": source.ignored_columns,
    }
    return Changes(preview, people)


def _label(person_id: str, record: Record) -> Record:
    return {"id": person_id, "name": record.get("name", person_id)}
