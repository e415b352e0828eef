import shutil
from pathlib import Path

import pytest
from homeassistant.components.notify import NotifyEntity
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.integration.home import ADA, STRANGER, office_card, policy
from tests.support.waiting import until

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
ALARM, CONTACT = "alarm_control_panel.house", "binary_sensor.contact"
FRONT = {"entity_id": "event.front_access"}


class Phone(NotifyEntity):
    def __init__(self, name):
        self._attr_name = name
        self.got = []

    async def async_send_message(self, message, title=None):
        self.got.append(message)


@pytest.fixture
def use(hass, tmp_path):
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")

    async def set_up(name, *inputs):
        automations = [
            {"use_blueprint": {"path": f"tapgate/{name}.yaml", "input": given}} for given in inputs
        ]
        assert await async_setup_component(hass, "automation", {"automation": automations})
        assert [s.state for s in hass.states.async_all("automation")] == ["on"] * len(inputs)

    return set_up


@pytest.mark.parametrize("code", [{}, {"code": "0123"}])
async def test_only_a_card_that_is_let_in_disarms(home, hass, use, code):
    panel = {"platform": "manual", "name": "House", "arming_time": 0, "code_arm_required": False}
    config = {"alarm_control_panel": {**panel, **code}}
    assert await async_setup_component(hass, "alarm_control_panel", config)
    outer, inner = await home.reader(), await home.reader(name="Hall")
    await home.set_policy(policy(exit_reader="hall"))
    await use("disarm_on_tap", {"doors": FRONT, "alarm": ALARM, **code})
    await hass.services.async_call("alarm_control_panel", "alarm_arm_away", {"entity_id": ALARM})

    assert await home.decision(outer, office_card(STRANGER)) == "unknown_card"
    assert await home.decision(inner, office_card(), "hall") == "access_granted"
    await home.call("unlock", door="front")
    await home.settle()
    assert home.state(ALARM) == "armed_away"

    await home.decision(outer, office_card())
    await home.reaches(ALARM, "disarmed")


async def test_a_denial_and_a_forced_door_are_sent_in_words(home, hass, use):
    module = await home.reader()
    await home.set(CONTACT, "off")
    await home.set_policy(policy(name="Porch", contact={"entity": CONTACT}, held_open_seconds=0.01))
    assert await async_setup_component(hass, "notify", {})
    ada, grace = Phone("Ada"), Phone("Grace")
    await hass.data["notify"].async_add_entities([ada, grace])
    porch = {"entity_id": "event.porch_activity"}
    only_held = {"doors": porch, "denied": False, "forced": False, "held_open": True}
    await use(
        "notify_on_trouble", {"notify": ["notify.ada"]}, {"notify": ["notify.grace"], **only_held}
    )

    await home.decision(module, office_card(STRANGER))
    await home.set(CONTACT, "on")
    await until(lambda: len(home.activity) == 2)
    await home.decision(module, office_card())
    await home.settle()

    assert ada.got == [
        f"Porch: Access denied: {STRANGER} (Unknown card)",
        "Porch: Door forced open",
    ]
    assert grace.got == ["Porch: Door held open"]


async def test_an_action_runs_for_its_tag_alone(home, hass, use):
    module = await home.reader()
    ran = async_capture_events(hass, "ran")
    actions = [{"event": "ran", "event_data": {"uid": "{{ trigger.uid }}"}}]
    elsewhere = {"readers": {"entity_id": "event.shed_card"}, "actions": actions}
    await use(
        "action_for_tag", {"uid": "bd:32:30:63", "actions": actions}, {"uid": ADA, **elsewhere}
    )

    for uid in (STRANGER, ADA):
        await home.tap(module, office_card(uid))

    assert [event.data["uid"] for event in ran] == [ADA]
