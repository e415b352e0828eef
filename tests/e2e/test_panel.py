"""The panel in Chromium and a real `hass`, as one admin's first sitting."""

import re

import pytest
from playwright.async_api import expect

from script.hass.browser import FOR_BROWSER, browser_page
from script.hass.folder import template_lock
from script.hass.tapgate_flows import add_reader
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA

# The first start installs Home Assistant's requirements.
pytestmark = pytest.mark.timeout(1200)
expect.set_options(timeout=60_000)

PRESENT = "binary_sensor.front_card_present"
GONE, STRANGER, GUEST = "5A-11-7C-02", "C4-71-0D-58", "9E-40-23-B1"
MARKUP = "<b>Zoë</b> & 王"


class Admin:
    def __init__(self, page, client, reader):
        self.page, self.client, self.reader = page, client, reader
        self.panel = page.locator("tapgate-panel")
        self.dialog = self.panel.get_by_role("dialog").last

    async def open(self, tab):
        await expect(self.dialog).to_have_count(0)
        await self.panel.get_by_role("link", name=tab, exact=True).click()

    async def press(self, name, within=None):
        await (within or self.panel).get_by_role("button", name=name).first.click()

    async def sees(self, text):
        await expect(self.panel.get_by_text(text).first).to_be_visible()

    async def hold(self, card):
        self.reader.remove()
        await self.client.wait_for_state(PRESENT, "off")
        self.reader.present(card)
        await self.client.wait_for_state(PRESENT, "on")

    async def confirm(self, name):
        """Press a button that asks first, and then its namesake in the question."""
        await self.press(name)
        question = self.panel.get_by_role("dialog", name=name, exact=True)
        await self.press(name, question)
        await expect(question).to_have_count(0)

    async def download(self, name):
        async with self.page.expect_download() as started:
            await self.press(name)
        return await (await started.value).path()

    async def saved(self):
        await expect(self.dialog).to_have_count(0)
        return (await self.client.call("tapgate.get_policy", response=True))["policy"]


async def test_an_admin_runs_a_site_from_the_panel(start_hass, tmp_path):
    async with simulate("jmy504a") as reader:
        hass = await start_hass(template_lock("front", "Front lock") | FOR_BROWSER)
        await add_reader(hass.client, "Front", reader.port, "jmy504a")
        async with browser_page(hass) as page:
            await page.goto("/tapgate")
            admin = Admin(page, hass.client, reader)
            await the_guide_ends_with_a_card_that_opens_the_lock(admin)
            await a_spreadsheet_is_previewed_and_imported(admin, tmp_path)
            await denials_are_explained_and_a_card_is_given_away(admin)
            await a_schedule_is_dragged_and_typed(admin)
            await an_edit_keeps_to_its_fields_and_meets_a_conflict(admin)
            await a_block_is_written(admin)
            await a_door_is_set_up_and_locked_down(admin)
            await a_guest_gets_a_card_and_loses_it(admin)
            await a_rule_and_a_holiday_are_saved(admin)
            await a_backup_brings_a_deleted_door_back(admin)
            await the_site_key_is_rotated_and_brought_back(admin)
            await the_guide_can_settle_for_a_number(admin)
            await the_language_follows_the_user(admin)
        assert not re.search(r"ERROR.*(tapgate|websocket_api)|blocking call", hass.log())


async def start_the_guide(admin):
    await admin.panel.get_by_label("Lock", exact=True).select_option("lock.front")
    await admin.press("Next")
    await admin.sees("Who gets the first card?")
    await admin.page.keyboard.type("Ada Sample\n")
    await admin.sees("Stop waiting")


async def the_guide_ends_with_a_card_that_opens_the_lock(admin):
    await start_the_guide(admin)
    card = SimClassic(ADA)
    await admin.hold(card)
    await admin.sees("The card is ready.")
    assert await admin.client.state("lock.front") == "locked"

    await admin.hold(SimClassic(ADA))
    await admin.sees("the card did not prove its key")
    await admin.hold(card)
    await admin.client.wait_for_state("lock.front", "unlocked")
    await admin.sees("It works")
    await admin.press("Finish")
    await admin.sees("Granted · Ada Sample")


async def a_spreadsheet_is_previewed_and_imported(admin, folder):
    file = folder / "people.csv"
    file.write_text(f"Name;Cards;Valid until\r\n{MARKUP};{GONE};2020-01-31\r\n", encoding="utf-16")
    await admin.open("People")
    await admin.press("Import")
    await admin.dialog.get_by_label("CSV file").set_input_files(file)
    await admin.press("Preview")
    await admin.sees("1 new, 0 changed, 0 removed")
    await admin.sees("1\N{EN DASH}1 of 1")
    await admin.press("Apply these changes")
    await admin.sees("1\N{EN DASH}2 of 2")
    await admin.sees(MARKUP)


async def denials_are_explained_and_a_card_is_given_away(admin):
    await admin.open("Activity")
    await admin.hold(SimClassic(GONE))
    row = admin.panel.get_by_role("listitem").filter(has_text=f"Denied · {MARKUP}")
    await expect(row).to_contain_text("Their access had ended.")

    await admin.hold(SimClassic(STRANGER))
    await admin.press(f"Give to a person: {STRANGER}")
    await admin.press("Ada Sample", admin.dialog)
    await admin.press("Give the card")
    assert (await admin.saved())["people"]["ada_sample"]["cards"] == [ADA, STRANGER]

    await admin.panel.get_by_label("Event", exact=True).select_option("access_denied")
    file = await admin.download("Export CSV")
    lines = file.read_text(encoding="utf-8").splitlines()
    assert [line.split(",")[3] for line in lines[1:]] == ["unknown_card", "expired", "proof_failed"]


async def a_schedule_is_dragged_and_typed(admin):
    async def point_at(day, hour):
        box = await admin.dialog.locator(".track").nth(day).bounding_box()
        await admin.page.mouse.move(box["x"] + box["width"] * hour / 24, box["y"] + 5)

    await admin.open("Rules")
    await admin.press("Add schedule")
    await admin.dialog.get_by_label("Name").fill("work")
    for start, end in (((0, 8.2), (4, 16.8)), ((4, 12.2), (4, 12.8))):
        await point_at(*start)
        await admin.page.mouse.down()
        await point_at(*end)
        await admin.page.mouse.up()
    await admin.dialog.get_by_label("Sat").fill("22:15-06:00")
    await admin.press("Save")
    lines = ["mon-thu 08:00-17:00", "fri 08:00-12:00, 13:00-17:00", "sat 22:15-06:00"]
    assert (await admin.saved())["schedules"] == {"work": lines}


async def an_edit_keeps_to_its_fields_and_meets_a_conflict(admin):
    await admin.open("People")
    await admin.press("Ada Sample")
    await admin.client.call("tapgate.set_person", person="ada_sample", name="Ada Other")
    name = admin.dialog.get_by_label("Name")
    await name.fill("Ada Mine")
    await admin.press("Save")
    await admin.sees("Somebody else changed this")

    await name.fill("Ada Sample")
    await admin.dialog.get_by_label("New groups").fill("staff")
    await admin.press("Save")
    ada = (await admin.saved())["people"]["ada_sample"]
    assert (ada["name"], ada["groups"]) == ("Ada Other", ["household", "staff"])


async def a_block_is_written(admin):
    await admin.open("Card")
    await admin.press("Read the card")
    await admin.press("Edit: Block 1")
    await admin.dialog.get_by_label("Text").check()
    await admin.dialog.get_by_label("Data").fill("<i>hi</i>")
    await admin.press("Write to the card")
    await admin.sees("<i>hi</i>·······")


async def a_door_is_set_up_and_locked_down(admin):
    await admin.open("Doors")
    await admin.press("Settings: Front door")
    await admin.dialog.get_by_label("Seconds unlocked").fill("0.5")
    await admin.dialog.get_by_label("It is a bolt").check()
    await admin.dialog.get_by_label("Cards that it accepts").select_option("uid")
    await admin.press("Save")
    assert (await admin.saved())["doors"]["front_door"] == {
        "name": "Front door",
        "reader": "front",
        "lock": {"entity": "lock.front", "bolt": True},
        "require": "uid",
        "unlock_seconds": 0.5,
    }
    await admin.sees("A copied card opens a door")

    await admin.confirm("Lock down")
    await admin.hold(SimClassic(STRANGER))
    await admin.sees("The door was in lockdown.")
    await admin.press("End lockdown")
    await admin.press("Unlock: Front door")
    await admin.sees("by Demo")


async def a_guest_gets_a_card_and_loses_it(admin):
    await admin.open("People")
    await admin.press("Guest pass")
    await admin.dialog.get_by_label("Name").fill("Gus Guest")
    await admin.press("Make the pass")
    await admin.dialog.get_by_label("Enrol its number").check()
    await admin.press("Wait for a card")
    await admin.press("Stop waiting")
    await admin.press("Wait for a card")
    await admin.sees("take it off and tap it again")
    await admin.hold(SimClassic(GUEST))
    await admin.press("Add this card")
    await admin.sees("The card is theirs now.")
    await admin.page.keyboard.press("Escape")
    await admin.hold(SimClassic(GUEST))
    await admin.open("Doors")
    await admin.sees("Granted · Gus Guest")

    await admin.open("People")
    await admin.press("Gus Guest")
    await admin.confirm("Mark lost")
    await expect(admin.dialog.get_by_text("Lost", exact=True)).to_be_visible()
    await admin.confirm("Delete")
    policy = await admin.saved()
    assert "gus_guest" not in policy["people"]
    assert policy["rules"] == [{"groups": ["household"], "doors": ["front_door"]}]


async def a_rule_and_a_holiday_are_saved(admin):
    await admin.open("Rules")
    await admin.panel.get_by_label("First day").fill("2030-12-25")
    await admin.panel.get_by_label("Every year", exact=True).check()
    await admin.press("Add holiday")
    await admin.sees("Dec 25, every year")
    await admin.press("household → Front door")
    await admin.dialog.get_by_label("When", exact=True).select_option("work")
    await admin.press("Save")
    assert (await admin.saved())["rules"][0]["schedule"] == "work"

    for time, verdict in (("2030-12-24T09:00", "Gets in"), ("2030-12-25T09:00", "Outside their")):
        await admin.panel.get_by_label("At (now, if empty)").fill(time)
        await admin.sees(verdict)


async def a_backup_brings_a_deleted_door_back(admin):
    before = await admin.saved()
    await admin.open("Keys")
    await admin.press("Make a backup")
    for label in ("Passphrase", "Passphrase again"):
        await admin.dialog.get_by_label(label, exact=True).fill("made up for a test")
    file = await admin.download("Download")

    await admin.open("Doors")
    await admin.press("Settings: Front door")
    await admin.confirm("Delete")
    after = await admin.saved()
    assert (after["doors"], after["rules"]) == ({}, [])

    await admin.open("Keys")
    await admin.press("Restore a backup")
    await admin.dialog.get_by_label("File").set_input_files(file)
    await admin.dialog.get_by_label("Passphrase").fill("made up for a test")
    await admin.press("Open")
    await admin.press("Replace everything")
    assert await admin.saved() == before


async def the_site_key_is_rotated_and_brought_back(admin):
    async def retired():
        key = await admin.client.call("tapgate.get_site_key", response=True)
        return [version["retired"] for version in key["versions"]]

    await admin.open("Keys")
    await admin.press("Export")
    for label in ("Passphrase", "Passphrase again"):
        await admin.dialog.get_by_label(label, exact=True).fill("made up for a test")
    file = await admin.download("Download")
    await admin.confirm("Rotate")
    await admin.confirm("Retire")
    assert await retired() == [True, False]

    await admin.press("Import")
    await admin.dialog.get_by_label("File").set_input_files(file)
    await admin.dialog.get_by_label("Passphrase").fill("made up for a test")
    await admin.press("Import", admin.dialog)
    await admin.press("Replace the site key")
    await admin.saved()
    assert await retired() == [False]


async def the_guide_can_settle_for_a_number(admin):
    await admin.client.call("tapgate.set_policy", policy={})
    await admin.page.goto("/tapgate")
    await start_the_guide(admin)
    await admin.press("Use the card's number only")
    await admin.sees("A copied card opens a door")
    await admin.sees("take it off and tap it again")
    await admin.hold(SimClassic(GONE))
    await admin.press("Add this card")
    await admin.sees("The card is ready.")
    await admin.hold(SimClassic(GONE))
    await admin.sees("It works")


async def the_language_follows_the_user(admin):
    await admin.client.command(
        "frontend/set_user_data", key="language", value={"language": "zh-Hans"}
    )
    await admin.open("密钥")
    await admin.sees("版本 1")
