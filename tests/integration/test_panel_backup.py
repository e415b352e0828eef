import base64

import pytest

from custom_components.tapgate.lib.tapgate.access.tallies import Tally
from custom_components.tapgate.lib.tapgate.access.vault_contents import Contents
from tests.integration.home import ADA, OFFICE_KEY, office_card, policy
from tests.integration.panel import Refusal

PASSPHRASE = "made up for a test"


def as_file(content):
    return {"base64": base64.b64encode(content).decode()}


async def issued_site(home, panel):
    card = office_card()
    module = await home.reader(card=card)
    await panel.ask("add_key", name="office", key=OFFICE_KEY)
    await home.set_policy(policy(require="issued"))
    await panel.run("issue_card", reader="front")
    module.remove()
    await home.reaches("binary_sensor.front_card_present", "off")
    return module, card


async def test_a_backup_brings_an_emptied_site_back(panel, home, hass):
    module, card = await issued_site(home, panel)
    await panel.run("set_person", person="ada", max_uses=2)
    assert await home.decision(module, card) == "access_granted"
    written = await home.call("get_policy")
    file = await panel.ask("backup", passphrase=PASSPHRASE)
    assert (await panel.run("get_site_key"))["exported"]

    await home.set_policy({})
    await panel.ask("remove_key", name="office")
    await home.running.vault.change(lambda _: Contents())
    home.running.tallies.forget(Tally.CARD, ADA)
    await hass.config_entries.async_remove(home.entry().entry_id)

    summary = await panel.ask("restore", file=file, passphrase=PASSPHRASE)
    assert (summary["people"], summary["keys"], summary["missing_readers"]) == (1, 1, ["front"])
    assert await home.call("get_policy") == {"policy": {}}
    await panel.ask("restore", file=file, passphrase=PASSPHRASE, apply=True)

    assert await home.call("get_policy") == written
    module = await home.reader()
    assert await home.decision(module, card) == "access_granted"
    assert await home.decision(module, card) == "uses_exhausted"
    module.present(card)
    proved = await panel.run("authenticate_sector", reader="front", sector=1, key="office", wait=9)
    assert proved["authenticated"]


async def test_a_restore_undoes_no_revocation_and_no_rotation(panel, home):
    module, card = await issued_site(home, panel)
    file = await panel.ask("backup", passphrase=PASSPHRASE)
    await panel.run("revoke_card", card=ADA)
    await panel.run("rotate_site_key")

    summary = await panel.ask("restore", file=file, passphrase=PASSPHRASE, apply=True)

    assert not summary["replaces_site_key"]
    assert len((await panel.run("get_site_key"))["versions"]) == 2
    assert await home.decision(module, card) == "disabled"


async def test_a_file_that_is_not_a_whole_backup_changes_nothing(panel, home):
    whole = base64.b64decode((await panel.ask("backup", passphrase=PASSPHRASE))["base64"])
    assert whole.startswith(b"tapgate-backup-1\n")
    await home.set_policy({"people": {"ada": {}}})

    for content, passphrase, words in (
        (whole, "not the passphrase", "passphrase is wrong"),
        (whole[:-1], PASSPHRASE, "cut short"),
        (whole[:20], PASSPHRASE, "cut short"),
        (b"name,cards\n", PASSPHRASE, "not a Tapgate backup"),
        (whole.replace(b"-1\n", b"-2\n", 1), PASSPHRASE, "newer Tapgate"),
    ):
        with pytest.raises(Refusal, match=words):
            await panel.ask("restore", file=as_file(content), passphrase=passphrase, apply=True)

    assert list(home.running.policy.people) == ["ada"]
