import asyncio
import base64
import json
import re
from datetime import timedelta
from pathlib import Path

import pytest
from homeassistant.util import dt as dt_util

from custom_components.tapgate.lib.tapgate.access.decision import Denial
from custom_components.tapgate.lib.tapgate.access.door_events import (
    DOOR_EVENT_TYPES,
    Happening,
    Mode,
)
from custom_components.tapgate.lib.tapgate.cards.identity import CardType
from custom_components.tapgate.panel import COMMANDS
from tests.integration.home import ADA, BY_KEY, OFFICE_KEY, STRANGER, office_card, policy
from tests.integration.panel import Panel, Refusal
from tests.support.waiting import until

STRINGS = Path(__file__).parents[2] / "frontend" / "src" / "strings"


async def test_nothing_answers_a_user_who_is_no_admin(
    panel, hass, hass_ws_client, hass_client, hass_client_no_auth, hass_read_only_access_token
):
    user = Panel(await hass_ws_client(hass, hass_read_only_access_token))
    registered = {name for name in hass.data["websocket_api"] if name.startswith("tapgate/")}
    assert registered >= {f"tapgate/{command.name}" for command in COMMANDS}

    for name in registered:
        with pytest.raises(Refusal) as caught:
            await user.answer(await user.send(name))
        assert caught.value.code == "unauthorized", name
    for client in (await hass_client(hass_read_only_access_token), await hass_client_no_auth()):
        assert (await client.get("/api/tapgate/log")).status == 401
    assert hass.data["frontend_panels"]["tapgate"].require_admin


async def test_bad_input_is_refused_with_its_place_and_never_logged(panel, caplog):
    caplog.set_level("INFO", "homeassistant.components.websocket_api.http.connection")
    secret = OFFICE_KEY[:-1]
    for command, fields, words in (
        *((command.name, {"colour": 1}, "colour: unknown option") for command in COMMANDS),
        ("run", {"action": "unlok"}, "did you mean unlock?"),
        ("run", {"action": "unlock", "fields": []}, "fields: expected a mapping"),
        ("run", {"action": "unlock", "fields": {"door": "x"}}, "there is no door x"),
        ("run", {"action": "read_block", "fields": {"block": 4}}, "reader: required"),
        ("edit", {"changes": []}, "changes: expected 1 to 100"),
        ("edit", {"changes": [{"path": ["keys"]}]}, "changes[0].path: expected one of doors"),
        ("edit", {"changes": [{"path": ["doors", "a"], "value": 5}]}, "doors.a: expected a"),
        ("people", {"limit": 201}, "limit: expected a whole number from 1 to 200"),
        ("count_log", {"filters": {"since": "soon"}}, "since: expected a date"),
        ("add_key", {"name": "office", "key": secret}, "key: expected 6 bytes"),
        ("add_key", {"name": "factory", "key": OFFICE_KEY}, "name: factory is the name of"),
        ("backup", {"passphrase": secret}, "A passphrase needs 12 to"),
        ("restore", {"file": {"base64": "*"}, "passphrase": "x"}, "file.base64: expected base64"),
    ):
        with pytest.raises(Refusal, match=re.escape(words)) as caught:
            await panel.ask(command, **fields)
        assert caught.value.key
    assert secret not in caplog.text


async def test_an_edit_of_what_has_changed_meanwhile_is_refused_whole(panel, home):
    await home.set_policy({"people": {"ada": {"name": "Ada"}, "bo": None}})
    await panel.edit("people", "ada", "name", was="Ada", value="Ada L.")
    await panel.edit("people", "ada", "groups", value=["staff"])
    await panel.edit("people", "bo", "name", value="Bo")
    await panel.edit("people", "bo", was={"name": "Bo"})
    harmless = {"path": ["schedules", "days"], "value": ["mon"]}

    for stale in (
        {"path": ["people", "ada", "name"], "was": "Ada", "value": "Ada K."},
        {"path": ["people", "ada"], "was": {"name": "Ada"}},
        {"path": ["people", "ada"], "value": {"name": "A namesake"}},
        {"path": ["people", "bo", "groups"], "value": ["staff"]},
    ):
        with pytest.raises(Refusal, match="Somebody else changed this"):
            await panel.ask("edit", changes=[harmless, stale])

    expected = {"people": {"ada": {"name": "Ada L.", "groups": ["staff"]}}}
    assert await home.call("get_policy") == {"policy": expected}


async def test_of_two_edits_at_once_only_the_first_is_saved(panel, home):
    changes = [[{"path": ["holidays"], "value": [f"yearly 12-{day}"]}] for day in (24, 25)]
    first, second = [await panel.send("tapgate/edit", changes=each) for each in changes]

    await panel.answer(first)
    with pytest.raises(Refusal, match="Somebody else"):
        await panel.answer(second)
    assert await home.call("get_policy") == {"policy": {"holidays": ["yearly 12-24"]}}


async def test_an_import_applies_only_to_the_people_of_its_preview(panel, home):
    csv = {"base64": base64.b64encode(f"name,cards\nZoë,{ADA}\n".encode("utf-16")).decode()}
    fields = {"csv": csv, "apply": True, "remove_missing": True}
    seen = await panel.ask("people_revision")
    await home.call("set_person", person="newcomer")

    with pytest.raises(Refusal, match="Somebody else"):
        await panel.ask("run", action="import_people", fields=fields, **seen)
    assert list(home.running.policy.people) == ["newcomer"]

    seen = await panel.ask("people_revision")
    await panel.ask("run", action="import_people", fields=fields, **seen)
    assert list(home.running.policy.people) == ["zoë"]


async def test_people_are_found_by_name_group_or_any_spelling_of_a_card(panel, home):
    people = {f"p{n}": {"name": f"Sample {n:03}", "groups": ["odd"] * (n % 2)} for n in range(120)}
    people["z"] = {"name": "Zoë <b>", "cards": ADA, "valid_until": "2020-01-31"}
    rules = [{"people": ["gone"], "doors": []}]
    await home.set_policy({"people": people, "rules": rules})

    async def found(**query):
        page = await panel.ask("people", **query)
        return page["total"], [person["id"] for person in page["people"]]

    assert await found(offset=119) == (121, ["p119", "z"])
    assert await found(group="odd", search="sample 11", limit=2) == (6, ["p11", "p111"])
    assert await found(ids=["p7", "nobody"]) == (1, ["p7"])
    for search in ("ZOE", "bd-32", "bd:32:30:63", "1664103101"):
        assert await found(search=search) == (1, ["z"])
    [zoe] = (await panel.ask("people", ids=["z"]))["people"]
    assert (zoe["valid_until"], zoe["state"], zoe["cards"]) == ("2020-01-31", "expired", [ADA])
    for name, free in (("Z", "z_2"), ("Gone", "gone_2"), ("王 芳", "王_芳"), ("?", "people")):
        assert await panel.ask("free_id", section="people", name=name) == {"id": free}


async def test_the_subscription_follows_the_policy_the_doors_and_the_log(panel, home):
    module = await home.reader()
    await panel.ask("subscribe")
    [reader] = (await panel.news("status"))["readers"]
    assert (reader["name"], reader["online"], "classic" in reader["can"]) == ("Front", True, True)

    await home.add_key()
    await home.set_policy(policy(require=BY_KEY))
    outline = await panel.news("policy", lambda outline: outline["doors"])
    assert (outline["people"], outline["keys"]) == (1, ["office"])
    assert "people" not in outline["written"]
    assert OFFICE_KEY not in json.dumps(outline)

    await panel.run("set_door_mode", mode="lockdown")
    await panel.news("status", lambda status: "lockdown" in [d["mode"] for d in status["doors"]])
    await panel.news("logged", lambda doors: "front" in doors)
    module.present(office_card())
    await panel.news("status", lambda status: status["readers"][0]["present"])


@pytest.mark.parametrize("how", ["cancel", "disconnect"])
async def test_a_wait_for_a_card_ends_with_its_client(panel, home, how):
    module = await home.reader()
    await home.set_policy(policy())
    fields = {"reader": "front", "person": "ada", "wait": 300}
    waiting = await panel.send("tapgate/run", action="enrol_card", fields=fields)
    with pytest.raises(Refusal, match="already waiting"):
        await panel.run("enrol_card", **fields)

    if how == "cancel":
        await panel.send("unsubscribe_events", subscription=waiting)
        with pytest.raises(Refusal, match="Cancelled"):
            await panel.answer(waiting)
    else:
        await panel.socket.close()
        await until(lambda: not home.hass.data["websocket_api.connections"])
        await asyncio.sleep(0)

    assert await home.decision(module, office_card(STRANGER)) == "unknown_card"


async def test_the_log_is_counted_in_local_time_and_downloaded(panel, home, hass, hass_client):
    await hass.config.async_set_time_zone("Asia/Kathmandu")
    midnight = dt_util.start_of_local_day() - timedelta(1)
    await home.running.journal.write_many(
        [
            {"event_type": kind, "door": door, "time": (midnight + timedelta(0, at)).isoformat()}
            for kind, door, at in (
                ("access_granted", "a", -20 * 86400),
                ("access_granted", "a", -1),
                ("access_granted", "=b", 0),
                ("access_denied", "a", 3600),
                ("door_forced", "a", 3600),
            )
        ]
    )

    counts = await panel.ask("count_log")
    granted, denied = counts["series"]
    assert (len(counts["days"]), counts["days"][-2]) == (14, f"{midnight:%F}")
    assert (granted["by_day"], denied["by_day"][-3:]) == ([0] * 11 + [1, 1, 0], [0, 1, 0])
    assert (granted["by_hour"], denied["by_hour"][:2]) == ([1] + [0] * 22 + [1], [0, 1])
    day = dict.fromkeys(("since", "until"), f"{midnight:%F}")
    [forced] = (await panel.ask("count_log", filters={**day, "event_type": "door_forced"}))[
        "series"
    ]
    assert forced["by_day"] == [1]
    assert (await panel.ask("count_log", filters={"since": "9999-12-31"}))["days"] == []

    client = await hass_client()
    lines = (await (await client.get("/api/tapgate/log?door==b")).text()).splitlines()
    assert [line.split(",")[2:5] for line in lines[1:]] == [["access_granted", "", "'=b"]]
    assert len(await (await client.get("/api/tapgate/log?format=json&door=a")).json()) == 4
    assert (await client.get("/api/tapgate/log?format=pdf")).status == 400


async def test_a_key_is_neither_overwritten_nor_removed_while_in_use(panel, home):
    module = await home.reader()
    await panel.ask("add_key", name="office", key=OFFICE_KEY)
    await home.set_policy(policy(require=BY_KEY))

    with pytest.raises(Refusal, match="already is a key"):
        await panel.ask("add_key", name="office", key="00" * 6)
    with pytest.raises(Refusal, match=r"doors\.front\.require"):
        await panel.ask("remove_key", name="office")
    assert await home.decision(module, office_card()) == "access_granted"

    await home.set_policy({})
    await panel.ask("remove_key", name="office")
    assert [record["name"] for record in await home.records("key_removed")] == ["office"]


def test_both_languages_have_every_string_and_the_same_placeholders():
    def placeholders(language):
        strings = json.loads((STRINGS / f"{language}.json").read_text(encoding="utf-8"))
        assert all(strings.values())
        return {key: set(re.findall(r"{\w+}", text)) for key, text in strings.items()}

    english = placeholders("en")
    assert placeholders("zh-Hans") == english
    names = {
        "why": Denial,
        "reason": Denial,
        "event": (*DOOR_EVENT_TYPES, *Happening),
        "mode": Mode,
        "type": CardType,
    }
    assert {f"{kind}.{name}" for kind in names for name in names[kind]} - english.keys() == set()
