"""Where a site's people are kept, and telling one policy from the next."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

from .policy import Policy

# People as they are written, by id.
Written = Mapping[str, Mapping[str, Any]]


class Keeper(Protocol):
    """A front end's storage."""

    async def people(self) -> Written: ...

    async def edit_people(self, edit: Callable[[Written], Written], by: str) -> None:
        """Run `edit` off the loop and alone; check, store and adopt its result, or raise."""


def differences(old: Policy, new: Policy) -> dict[str, Any]:
    """For the audit log. It names a person only alone, so that erasing them erases it."""
    parts = ("keys", "doors", "people", "schedules", "rules", "keep_days")
    summary: dict[str, Any] = {
        "changed": [part for part in parts if getattr(old, part) != getattr(new, part)]
    }
    if "people" in summary["changed"]:
        before, after = old.people, new.people
        touched = {
            "people_added": after.keys() - before.keys(),
            "people_removed": before.keys() - after.keys(),
            "people_changed": {
                name for name in after if before.get(name, after[name]) != after[name]
            },
        }
        summary |= {what: len(names) for what, names in touched.items() if names}
        if len(everybody := set().union(*touched.values())) == 1:
            summary["person"] = everybody.pop()
    return summary
