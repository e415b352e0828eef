"""Finding people, a page at a time."""

import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta

from ..lib.tapgate import schema
from ..lib.tapgate.access.people import Person
from ..lib.tapgate.access.vault import Vault
from ..lib.tapgate.access.vault_contents import Standing
from ..lib.tapgate.actions.action import Result
from ..lib.tapgate.actions.fields import Several
from ..lib.tapgate.actions.questions import in_site_zone
from ..lib.tapgate.cards.identity import Uid
from ..lib.tapgate.site import Site
from ..revisions import revision_of
from .command import Command, Request

_MAX_PAGE = 200


def _folded(text: str) -> str:
    """`zoe` finds Zoë."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def find(people: Mapping[str, Person], search: str, group: str | None) -> list[Person]:
    """By name, those who have a card of this number or match every word."""
    words, uid = _folded(search).split(), None
    with suppress(ValueError):
        uid = Uid.parse(search)

    def matches(person: Person) -> bool:
        cards = (*person.cards, *person.lost_cards)
        text = _folded(" ".join((person.name, person.id, *person.groups, *map(str, cards))))
        return uid in cards or all(word in text for word in words)

    members = (p for p in people.values() if group is None or group in p.groups)
    found: Iterable[Person] = filter(matches, members) if words else members
    return sorted(found, key=lambda person: (_folded(person.name), person.id))


def _for_a_form(site: Site, bound: datetime | None, *, ends: bool = False) -> str | None:
    """In the site's zone. Whole days are dates, and the last one is included."""
    if bound is None:
        return None
    local = in_site_zone(site, bound)
    if local.hour or local.minute:
        return f"{local:%Y-%m-%d %H:%M}"
    return f"{local - timedelta(days=ends):%Y-%m-%d}"


def _state(site: Site, person: Person) -> str | None:
    """The denial that all of a person's cards would get at any door."""
    now = site.clock.now()
    if person.disabled:
        return "disabled"
    if person.valid_from and now < in_site_zone(site, person.valid_from):
        return "not_yet_valid"
    if person.valid_until and now >= in_site_zone(site, person.valid_until):
        return "expired"
    if person.max_uses is not None and site.usage.uses(person.id) >= person.max_uses:
        return "uses_exhausted"
    return None


def _standing(vault: Vault, card: Uid) -> str | None:
    entry = vault.entry(card)
    if entry.standing is Standing.REVOKED:
        return "revoked"
    if vault.is_blocked(card):
        return "blocked"
    return "issued" if entry.standing is Standing.VALID and vault.issued(card) else None


def _describe(site: Site, person: Person, written: object) -> Result:
    return {
        "id": person.id,
        "name": person.name,
        "cards": [str(card) for card in person.cards if card not in person.lost_cards],
        "lost_cards": [str(card) for card in person.lost_cards],
        "standings": {
            str(card): standing
            for card in person.cards
            if (standing := _standing(site.vault, card))
        },
        "groups": sorted(person.groups),
        "valid_from": _for_a_form(site, person.valid_from),
        "valid_until": _for_a_form(site, person.valid_until, ends=True),
        "max_uses": person.max_uses,
        "uses": site.usage.uses(person.id),
        "disabled": person.disabled,
        "state": _state(site, person),
        "written": written,
    }


async def _search(
    request: Request,
    search: str = "",
    group: str | None = None,
    ids: tuple[str, ...] | None = None,
    offset: int = 0,
    limit: int = 50,
) -> Result:
    site = request.hub.site
    people, written = site.policy.people, await request.hub.stored.people()
    if ids:
        people = {name: people[name] for name in ids if name in people}
    found = await request.hass.async_add_executor_job(find, people, search, group)
    page = found[offset : offset + limit]
    return {"total": len(found), "people": [_describe(site, p, written.get(p.id)) for p in page]}


async def _revision(request: Request) -> Result:
    people = await request.hub.stored.people()
    return {"revision": await request.hass.async_add_executor_job(revision_of, people)}


COMMANDS = (
    Command(
        "people",
        _search,
        optional={
            "search": lambda raw: schema.bounded_text(raw, 200),
            "group": schema.identifier,
            "ids": Several(schema.identifier, _MAX_PAGE),
            "offset": schema.integer(0, 10_000_000),
            "limit": schema.integer(1, _MAX_PAGE),
        },
    ),
    Command("people_revision", _revision),
)
