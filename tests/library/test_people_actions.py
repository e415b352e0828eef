"""Enrolment by tap, and changing people one at a time or from a spreadsheet."""

import asyncio
import base64

from tests.support.bench import ADA, STRANGER
from tests.support.errors import fails
from tests.support.house import BEN, GRANTED, SPARE, policy

CSV = f"id,name,cards,groups\nada,Ada,{ADA},\ncy,Zoë,{SPARE},family\n"


async def window(house, **fields):
    await house.at("front")
    enrolling = asyncio.create_task(house.act("enrol_card", person="ada", **fields))
    await asyncio.sleep(0)
    return enrolling


async def test_the_next_unknown_card_is_offered_and_opens_only_once_it_is_confirmed(house):
    enrolling = await window(house)
    with fails("busy"):
        await house.act("enrol_card", person="ben")
    assert await house.tap("08-11-22-33") == "unknown_card"
    assert [await house.tap(), await house.tap(BEN)] == [GRANTED] * 2
    assert await house.tap(SPARE) == ""
    assert (await enrolling)["uid"] == SPARE
    assert await house.tap(SPARE) == "unknown_card"
    assert house.relay.moves.count("release") == 2
    await house.act("add_card", person="ada", card=SPARE)
    assert await house.tap(SPARE) == GRANTED
    assert await house.logged("card_offered", "uid", "person", "by") == [(SPARE, "ada", "test")]


async def test_a_window_is_for_one_reader_and_closes(house):
    house.use(door={"reader": ["front", "side"]})
    enrolling = await window(house, wait=4)
    assert await house.tap(STRANGER, "side") == "unknown_card"
    with fails("no_card", "in time"):
        await enrolling
    (await window(house)).cancel()
    assert await house.tap(STRANGER) == "unknown_card"


async def test_a_person_is_added_changed_and_removed(house):
    await house.act("set_person", person="cy", cards=["21436587"], groups="family", max_uses=0)
    assert await house.tap(SPARE) == "uses_exhausted"
    await house.act("set_person", person="cy", max_uses=1, valid_until="2026-01-01")
    assert await house.tap(SPARE) == "expired"
    await house.act("set_person", person="cy", clear=["valid_until"])
    assert [await house.tap(SPARE), await house.tap(SPARE)] == [GRANTED, "uses_exhausted"]
    assert await house.act("remove_person", person="cy") == {"removed": True}
    assert await house.act("remove_person", person="cy") == {"removed": False}
    assert await house.tap(SPARE) == "unknown_card"
    await house.act("set_person", person="cy", cards=SPARE, groups="family", max_uses=1)
    assert await house.tap(SPARE) == GRANTED
    changes = await house.logged("policy_changed", "changed", "person", "by")
    assert changes == [(["people"], "cy", "test")] * 5


async def test_a_card_is_lost_found_and_taken_away(house):
    await house.act("mark_card_lost", card=ADA.lower())
    assert await house.tap() == "disabled"
    with fails("invalid", "already belongs to ada"):
        await house.act("add_card", person="ben", card=ADA)
    await house.act("add_card", person="ada", card=ADA)
    assert await house.tap() == GRANTED
    assert await house.act("remove_card", card="1664103101") == {"person": "ada"}
    assert await house.tap() == "unknown_card"


async def test_an_id_is_found_however_it_was_written(house):
    people = {" ada ": {"cards": [ADA], "groups": "family"}, 7: {"cards": [BEN]}}
    house.use(people=people)
    await house.act("remove_person", person="ada")
    await house.act("mark_card_lost", card=BEN)
    assert [await house.tap(), await house.tap(BEN)] == ["unknown_card", "disabled"]


async def test_a_bad_request_changes_nothing(house):
    for action, fields, words in [
        ("set_person", {"person": "cy", "cards": [ADA]}, "already belongs to ada"),
        ("set_person", {"person": "ada", "valid_until": "31.12.2027"}, "expected a date"),
        ("add_card", {"person": "ada", "card": "08-11-22-33"}, "random UID"),
        ("add_card", {"person": "adda", "card": SPARE}, "did you mean ada?"),
        ("remove_card", {"card": SPARE}, "belongs to nobody"),
        ("import_people", {"csv": f"{CSV}di,Di,3.41E+09,\n", "apply": True}, "ine 4"),
        ("import_people", {"csv": f"{CSV}di,Di,{BEN},\n", "apply": True}, "ben"),
    ]:
        with fails("invalid", words):
            await house.act(action, **fields)
    assert (house.written, await house.records()) == (policy(), [])


async def test_an_import_is_previewed_and_then_applied(house):
    csv = {"base64": base64.b64encode(CSV.encode("utf-16")).decode()}
    preview = await house.act("import_people", csv=csv, remove_missing=True)
    ids = [[person["id"] for person in preview[part]] for part in ("added", "changed", "removed")]
    assert (ids, house.written) == ([["cy"], ["ada"], ["ben"]], policy())
    applied = await house.act("import_people", csv=csv, remove_missing=True, apply=True)
    assert applied == {**preview, "applied": True}
    outcomes = [await house.tap(card) for card in (ADA, BEN, SPARE)]
    assert outcomes == ["no_rule", "unknown_card", GRANTED]
    counts = "people_added", "people_changed", "people_removed"
    assert await house.logged("policy_changed", *counts) == [(1, 1, 1)]


async def test_an_export_imports_again_unchanged(house):
    limits = {"valid_from": "2026-01-01 08:00", "valid_until": "2027-01-01", "max_uses": 0}
    house.use(ada={"name": "=Ada", "lost_cards": [SPARE], "disabled": True, **limits})
    before = house.site.policy.people
    content = (await house.act("export_people"))["content"]
    assert ",=Ada" not in content
    result = await house.act("import_people", csv=content, apply=True, remove_missing=True)
    assert (result["unchanged"], house.site.policy.people) == (2, before)
