"""People, the log, repairs and backups, as an admin meets them."""

import asyncio
import csv
import json
import shutil
import sqlite3
import time
from contextlib import closing

import pytest
from homeassistant.components.backup.const import DATA_MANAGER
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from custom_components.tapgate.lib.tapgate.system_time import SystemTime
from tests.integration.home import ADA, LOCK, STRANGER, office_card, policy


async def confirm(home, kind):
    """Go through a repair's form, and return what it showed."""
    assert await async_setup_component(home.hass, "repairs", {})
    flows, [repair] = repairs_flow_manager(home.hass), home.repairs(kind)
    form = await flows.async_init("tapgate", context={"issue_id": repair.issue_id})
    assert home.repairs(kind) == [repair]
    await flows.async_configure(form["flow_id"], {})
    assert home.repairs(kind) == []
    return form["description_placeholders"]


async def test_people_are_counted_in_and_out_while_a_door_has_an_exit_reader(home):
    outer, inner = await home.reader(), await home.reader(name="Hall")
    await home.set_policy(policy(exit_reader="hall"))
    assert home.state("sensor.people_inside") == "0"

    await home.decision(outer, office_card())
    assert home.state("sensor.people_inside") == "1"
    await home.decision(inner, office_card(), "hall")
    assert home.state("sensor.people_inside") == "0"
    await home.decision(outer, office_card())
    await home.reload("Tapgate")
    assert home.state("sensor.people_inside") == "1"
    await home.call("reset_presence")
    assert home.state("sensor.people_inside") == "0"

    await home.set_policy(policy(exit_reader="hall", area="yard"))
    assert (home.state("sensor.people_inside"), home.state("sensor.people_yard")) == (None, "0")


async def test_a_person_from_enrolment_to_erasure(home, hass_admin_user, hass_read_only_user):
    module, card = await home.reader(), office_card(STRANGER)
    await home.set_policy({**policy(), "rules": [{"groups": "staff", "doors": "front"}]})
    admin, guest = (Context(user_id=user.id) for user in (hass_admin_user, hass_read_only_user))
    for service in ("set_person", "get_log"):
        with pytest.raises(Unauthorized):
            await home.call(service, person="grace", context=guest)

    await home.call("set_person", person="grace", name="Grace", groups="staff", context=admin)
    enrolling = asyncio.create_task(home.act("enrol_card", person="grace"))
    await asyncio.sleep(0)
    await home.tap(module, card)
    assert home.accesses == []
    await home.call("add_card", person="grace", card=(await enrolling)["uid"])
    assert await home.decision(module, card) == "access_granted"
    await home.call("mark_card_lost", card=STRANGER)
    assert await home.decision(module, card) == "disabled"
    with pytest.raises(ServiceValidationError, match="already belongs to ada"):
        await home.call("add_card", person="grace", card=ADA)

    changes = (await home.call("get_log", event_type="policy_changed"))["records"]
    assert changes[-2]["by"] == f"user:{hass_admin_user.id}"
    rows = csv.DictReader((await home.call("export_log", person="grace"))["content"].splitlines())
    kinds = [row["event_type"] for row in rows]
    assert kinds[::2] == ["access_denied", "access_granted", "card_offered"]
    assert kinds[1::2] == ["policy_changed"] * 3

    assert await home.call("erase_person", person="grace", confirm=True) == {"records": 7}
    everything = [await home.call(service) for service in ("get_log", "get_policy")]
    assert "grace" not in json.dumps(everything).lower()


async def test_an_import_is_stored_only_when_applied(home, hass_storage):
    await home.site()
    sheet = f"id,name,cards\nada,Ada,{ADA}"

    await home.call("import_people", csv=sheet)
    assert await home.call("get_policy") == {"policy": {}}
    await home.call("import_people", csv=sheet, apply=True)

    stored = hass_storage["tapgate.policy"]["data"]
    assert stored == {"people": {"ada": {"name": "Ada", "cards": [ADA]}}}
    assert ADA in (await home.call("export_people"))["content"]


async def test_confirming_the_repair_trusts_the_clock(home, monkeypatch):
    monkeypatch.setattr(SystemTime, "is_synced", lambda _: False)
    await home.site()
    people = {"ada": {"cards": [ADA], "valid_from": "2026-01-01"}}
    await home.set_policy({**policy(), "doors": {"front": {}}, "people": people})
    monkeypatch.setattr(SystemTime, "wall", lambda _: time.time() + 3600)
    assert (await home.call("decide", door="front", card=ADA))["reason"] == "clock_untrusted"

    assert "time" in await confirm(home, "clock_untrusted")

    assert (await home.call("decide", door="front", card=ADA))["granted"]
    assert [record["by"] for record in await home.records("clock_trusted")] == ["repair"]


async def test_confirming_the_repair_acknowledges_a_damaged_log(home, tmp_path):
    (tmp_path / "tapgate").mkdir()
    (tmp_path / "tapgate/tapgate.db").write_text("not a database" * 100)
    await home.site()
    people = {"ada": {"cards": [ADA], "max_uses": 3}}
    await home.set_policy({**policy(), "doors": {"front": {}}, "people": people})
    assert (await home.call("decide", door="front", card=ADA))["reason"] == "storage_failed"

    assert "tapgate.db.damaged-" in (await confirm(home, "log_damaged"))["path"]

    assert (await home.call("decide", door="front", card=ADA))["granted"]


async def test_a_repair_stays_dismissed_through_a_restart_but_not_past_its_end(boot):
    def dismissed(kind):
        return [bool(repair.dismissed_version) for repair in home.repairs(kind)]

    door = {"tag_reader": "porch", "lock": LOCK, "emergency_release": {"entity": "switch.fire"}}
    async with boot() as home:
        await home.site()
        await home.set("switch.fire", "on")
        await home.set_policy({"doors": {"front": door}})
        for repair in (*home.repairs("weak_door"), *home.repairs("emergency_already_on")):
            ir.async_ignore_issue(home.hass, "tapgate", repair.issue_id, True)

    async with boot() as home:
        await home.set("switch.fire", "on")
        assert (dismissed("weak_door"), dismissed("emergency_already_on")) == ([True], [False])

        await home.set_policy({})
        assert home.repairs("weak_door") == []


async def test_a_backup_that_is_copied_between_taps_restores_to_a_whole_log(boot, folder, tmp_path):
    restored = tmp_path / "restored"
    async with boot() as home:
        module = await home.reader()
        await home.set_policy(policy())
        assert await async_setup_component(home.hass, "backup", {})
        await home.hass.async_block_till_done()
        backups = home.hass.data[DATA_MANAGER]
        await home.decision(module, office_card())

        await backups.async_pre_backup_actions()
        shutil.copytree(folder, restored, ignore=shutil.ignore_patterns("*.db-*"))
        # More than SQLite lets gather before it moves records to the file that is already copied.
        for _ in range(12):
            await home.running.record("filler", text="x" * 400_000)
        await home.decision(module, office_card(STRANGER))
        await home.call("erase_person", person="ada", confirm=True)
        await home.decision(module, office_card(STRANGER))
        live = await home.running.audit.after(0)
        await home.decision(module, office_card(STRANGER))
        # The copy ends in the middle of the last tap's record.
        ahead = (folder / "tapgate/tapgate.db-wal").read_bytes()
        (restored / "tapgate/tapgate.db-wal").write_bytes(ahead[:-100])
        await backups.async_post_backup_actions()

        await home.running.record("filler")
        assert (folder / "tapgate/tapgate.db").stat().st_size > 12 * 400_000

    async with boot(restored) as home:
        assert await home.running.audit.after(0) == live
        assert home.repairs("log_damaged") == []
    with closing(sqlite3.connect(restored / "tapgate/tapgate.db")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
