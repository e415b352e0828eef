import asyncio
import json
from datetime import date

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError

from tests.integration.home import ADA, BY_KEY, OFFICE_KEY, office_card, policy


async def test_a_policy_is_stored_returned_and_audited(home, hass_storage, hass_admin_user):
    await home.reader()
    assert await home.call("get_policy") == {"policy": {}}
    admin = Context(user_id=hass_admin_user.id)

    response = await home.call("set_policy", policy=policy(), context=admin)

    assert response == {"warnings": ["doors.front: has no lock, so it only reports its decisions"]}
    assert hass_storage["tapgate.policy"]["data"] == policy()
    (await home.call("get_policy"))["policy"]["people"].clear()
    assert await home.call("get_policy") == {"policy": policy()}
    [record] = await home.records("policy_changed")
    assert record["by"] == f"user:{hass_admin_user.id}"


async def test_what_yaml_makes_of_dates_and_numbers_is_stored_as_text(home):
    await home.reader()

    await home.set_policy({"people": {7: {"name": date(2026, 1, 31)}}})

    assert await home.call("get_policy") == {"policy": {"people": {"7": {"name": "2026-01-31"}}}}


async def test_a_bad_policy_is_refused_with_its_place_and_changes_nothing(home):
    module = await home.reader()
    await home.set_policy(policy())

    for bad, words in (
        (None, "policy: required"),
        (json.loads('{"a":' * 30 + "1" + "}" * 30), "nested deeper than the limit of 20"),
        ({"people": [[0] * 2000] * 2000}, "more than the limit of 2,000,000 values"),
        ("front", "top level: expected a mapping"),
        ({"keys": {"office": OFFICE_KEY}}, "Leave keys out"),
        ({"people": {"ada": {"cards": [ADA, "xyz"]}}}, "people.ada.cards[1]: expected a UID"),
        ({"people": {True: {}}}, "people.True: expected text"),
        (policy(reader="frnt"), "doors.front.reader: there is no reader frnt; did you mean front?"),
        (policy(require=BY_KEY), "doors.front.require.key: no key has this name"),
        (policy(lock={"pulse": "front"}), "doors.front.lock.pulse: this needs pulses"),
        (policy(lock={"entity": "light.hall"}), "doors.front.lock.entity: expected an entity"),
        (policy(lock={"entity": "lock.a", "invert": True}), "lock.invert: does not apply to lock"),
        (policy(lock={"entity": "switch.a", "open": True}), "lock.open: does not apply to switch"),
        (policy(lock={"mqtt": {"topic": "a", "unlock": "U"}}), "lock.mqtt.lock: required"),
    ):
        with pytest.raises(ServiceValidationError) as caught:
            await home.set_policy(bad)
        assert words in str(caught.value)

    assert await home.call("get_policy") == {"policy": policy()}
    assert await home.decision(module, office_card()) == "access_granted"


async def test_a_removed_reader_blocks_no_edit_until_the_policy_drops_it(home, hass):
    await home.reader()
    await home.set_policy(policy())
    await hass.config_entries.async_remove(home.entry().entry_id)

    await home.set_policy(policy(unlock_seconds=9))
    await home.set_policy({})

    with pytest.raises(ServiceValidationError, match="there is no reader front"):
        await home.set_policy(policy())


async def test_changes_take_turns_and_outlive_their_caller(home, hass, hass_storage):
    await home.reader()
    policies = [policy(unlock_seconds=seconds) for seconds in range(1, 6)]

    calls = [asyncio.create_task(home.call("set_policy", policy=each)) for each in policies]
    await asyncio.sleep(0)
    calls[-1].cancel()
    await asyncio.wait(calls)
    await hass.async_block_till_done()

    assert hass_storage["tapgate.policy"]["data"] == policies[-1]
    assert await home.call("get_policy") == {"policy": policies[-1]}
