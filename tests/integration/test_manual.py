"""The manual's examples for Home Assistant."""

import yaml
from homeassistant.setup import async_setup_component

from tests.support.manual import examples


async def test_each_policy_is_accepted(home):
    await home.reader()
    await home.add_key()
    for text in examples("yaml", ["home-assistant.md"]):
        example = yaml.safe_load(text)
        policy = example["data"]["policy"] if "action" in example else example
        await home.set_policy(policy)
        assert await home.call("get_policy") == {"policy": policy}


async def test_each_automation_is_turned_on(home, hass):
    await home.reader()
    automations = [
        {"actions": [], **yaml.safe_load(text)} for text in examples("yaml", ["automations.md"])
    ]
    assert await async_setup_component(hass, "automation", {"automation": automations})
    await hass.async_block_till_done()
    assert [state.state for state in hass.states.async_all("automation")] == ["on"] * len(
        automations
    )
