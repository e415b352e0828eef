"""Actions that issue cards, and take that back."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..access.people import Person
from ..access.vault_contents import Standing
from ..cards import issued as cards
from ..cards.identity import Uid
from ..cards.radio import Capability
from ..errors import Invalid, NoCard
from .action import Action, Call, CardCall, ReaderCall, Result, Subject
from .fields import CARD, PERSON, Field, Number
from .people import move_card

_SECTOR = Field(
    "sector",
    "Sector",
    f"For a MIFARE Classic card. Without it, the one it was issued in, or {cards.DEFAULT_SECTOR}.",
    Number(cards.SECTORS[0], cards.SECTORS[-1]),
)


def _may_become(call: Call, uid: Uid, person: Person) -> bool:
    return call.site.policy.holders.get(uid, person).id == person.id


async def _pick_for_person(call: ReaderCall, values: Mapping[str, Any]) -> Uid | None:
    """Other people's cards work as usual meanwhile, and this one opens no door."""
    uid: Uid | None = values["uid"]
    person, wait = values["person"], values["wait"]
    if uid or not (person and wait):
        return uid
    # The window opens first, so that no tap falls between the two.
    window = asyncio.ensure_future(call.site.enrolments.next_card(call.reader.id, wait, person.id))
    try:
        if call.reader.present:
            with suppress(NoCard):
                async with call.reader.sitting() as sitting:
                    if _may_become(call, sitting.card.uid, person):
                        return sitting.card.uid
        return (await window).uid
    finally:
        window.cancel()


async def _issue(call: CardCall, person: Person | None, sector: int | None) -> Result:
    vault, uid = call.site.vault, call.sitting.card.uid
    if person and not _may_become(call, uid, person):
        raise Invalid(["person"], f"card {uid} belongs to {call.site.policy.holders[uid].id}")
    issued = await cards.issue(call.sitting, await vault.site_key(), vault.issued(uid), sector)
    await vault.set_entry(uid, Standing.VALID, issued)
    if person and (uid not in person.cards or uid in person.lost_cards):
        await move_card(call, person.id, uid, "cards")
    return {"kind": issued.kind.value, "key_version": issued.key_version}


async def _reset(call: CardCall, sector: int | None) -> Result:
    vault, uid = call.site.vault, call.sitting.card.uid
    known = vault.issued(uid)
    await cards.reset(call.sitting, await vault.site_key(), known, sector)
    if vault.entry(uid).standing is Standing.VALID:
        await vault.set_entry(uid, Standing.RESET, known)
    return {}


async def _restate(call: Call, card: Uid, standing: Standing, event_type: str) -> Result:
    vault, holder = call.site.vault, call.site.policy.holders.get(card)
    known = vault.issued(card)
    await vault.set_entry(card, standing, known and known.cleared())
    person = holder.id if holder else None
    await call.site.record(event_type, uid=str(card), person=person, by=call.by)
    return {"person": person}


async def _revoke(call: Call, card: Uid) -> Result:
    if card not in call.site.policy.holders and call.site.vault.issued(card) is None:
        raise Invalid(["card"], f"card {card} belongs to nobody, and was not issued here")
    return await _restate(call, card, Standing.REVOKED, "card_revoked")


async def _unblock(call: Call, card: Uid) -> Result:
    vault = call.site.vault
    if not (vault.is_blocked(card) or vault.entry(card).standing is Standing.REVOKED):
        raise Invalid(["card"], f"card {card} is neither blocked nor revoked")
    return await _restate(call, card, Standing.VALID, "card_unblocked")


ACTIONS = (
    Action(
        "issue_card",
        "Issue card",
        "Gives a card keys of its own, for doors that require issued or aes. Issuing a card again "
        "shuts its copies out, and moves it to the newest site key.",
        Subject.CARD,
        _issue,
        (replace(PERSON, required=False, description="Also give it to this person."), _SECTOR),
        Capability.CLASSIC,
        audited=(),
        uses_site=True,
        rekeys=True,
        pick=_pick_for_person,
        returns="`kind` (classic, desfire or ntag424) and `key_version`",
    ),
    Action(
        "reset_card",
        "Reset card",
        "Returns what was issued on a card to its factory state.",
        Subject.CARD,
        _reset,
        (_SECTOR,),
        Capability.CLASSIC,
        audited=(),
        uses_site=True,
        rekeys=True,
    ),
    Action(
        "revoke_card",
        "Revoke card",
        "Denies a card and its copies at every door, until it is issued again or unblocked.",
        Subject.SITE,
        _revoke,
        (CARD,),
        returns="`person`",
    ),
    Action(
        "unblock_card",
        "Unblock card",
        "Lifts a revocation or a suspicion of cloning. Whichever card comes next is believed, "
        "so issuing it again is safer.",
        Subject.SITE,
        _unblock,
        (CARD,),
        returns="`person`",
    ),
)
