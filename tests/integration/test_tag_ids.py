"""The option that reports the id in a card's Home Assistant tag URL."""

from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.tapgate.lib.tapgate.simulator.cards.ultralight import SimUltralight
from tests.integration.home import ADA, office_card, policy

TAG = "04-01-02-03-04-05-06"


async def tag_with(home, module, tag_id):
    card = SimUltralight(TAG)
    module.present(card)
    await home.act("write_ndef", tag_id=tag_id, wait=5)
    await home.reaches("binary_sensor.front_card_present", "on")
    module.remove()
    await home.reaches("binary_sensor.front_card_present", "off")
    return card


async def test_the_id_is_reported_on_request_and_opens_no_door(home, hass, caplog):
    errors = async_capture_events(hass, "tapgate_tag_error")
    module = await home.reader()
    card = await tag_with(home, module, ADA)
    assert [tag.data["tag_id"] for tag in home.tags] == [TAG]
    await home.options("Front", {"ndef_tags": True})
    await home.set_policy(policy())

    await home.tap(module, card)
    assert home.tags[1].data == {"tag_id": ADA, "name": None, "device_id": home.device_id()}
    assert home.state("sensor.front_last_uid") == TAG
    assert [(a.data["reason"], a.data["uid"]) for a in home.accesses] == [("unknown_card", TAG)]

    await home.tap(module, office_card("11-22-33-44"))
    card.pages[4] = bytes.fromhex("03F0D101")
    await home.tap(module, card)
    assert [tag.data["tag_id"] for tag in home.tags[2:]] == ["11-22-33-44"]
    assert [(error.data["uid"], error.data["code"]) for error in errors] == [(TAG, "bad_ndef")]
    assert f"could not read the tag on card {TAG}" in caplog.text

    step = await home.options("Front", {"ndef_tags": True, "scan_mode": "push"})
    assert step["errors"] == {"ndef_tags": "cannot_read_tags"}
