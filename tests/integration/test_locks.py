from datetime import timedelta

import pytest
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.integration.home import LOCK, office_card, policy
from tests.support.waiting import until

# A lock that takes its orders, and whose state the test moves.
DEAF = [{"event": "ordered"}]
TOPIC_LOCK = {"mqtt": {"topic": "door/set", "unlock": "UNLOCK", "lock": "LOCK"}}


@pytest.fixture
async def door(home):
    """Sets up the door `front`, which these tests open by command."""
    await home.site()

    async def set_lock(lock=LOCK, seconds=0.1):
        await home.set_policy({"doors": {"front": {"lock": lock, "unlock_seconds": seconds}}})

    return set_lock


def owes_relock(home):
    return bool(home.running.journal.state("released"))


async def hurry_until(home, condition):
    """Cut short each wait for the lock's state."""
    later = timedelta(seconds=11)
    await until(lambda: condition() or async_fire_time_changed(home.hass, dt_util.utcnow() + later))


@pytest.mark.parametrize(
    ("lock", "at_rest", "moves"),
    [
        (LOCK, "off", ["unlock", "lock"]),
        ({**LOCK, "open": True}, "off", ["open", "lock"]),
        ({"entity": "switch.strike"}, "off", ["turn_on", "turn_off"]),
        ({"entity": "switch.strike", "invert": True}, "on", ["turn_off", "turn_on"]),
        ({"entity": "input_boolean.released"}, "off", ["turn_on", "turn_off"]),
    ],
)
async def test_each_sort_of_entity_is_released_and_secured(home, door, lock, at_rest, moves):
    await home.add_locks()
    await home.turn("released", at_rest)
    await door(lock)

    await home.call("unlock", door="front")
    await until(lambda: not owes_relock(home))

    assert home.calls(lock["entity"].split(".")[0])[-2:] == moves
    assert home.state("input_boolean.released") == at_rest


async def test_a_lock_that_relocks_itself_is_not_told_to(home, door):
    await home.add_locks()
    await door({**LOCK, "relocks_itself": True})

    await home.call("unlock", door="front")

    assert (home.calls(), owes_relock(home)) == (["unlock"], False)


async def test_a_lock_that_somebody_else_unlocked_is_left_alone(home, door):
    await home.add_locks()
    await door()
    await home.turn("released", "on")

    await home.call("unlock", door="front")

    assert (home.calls(), owes_relock(home)) == (["unlock"], False)


async def test_an_unlock_that_cannot_be_delivered_is_denied_and_dropped(home):
    module = await home.reader()
    await home.set_policy(policy(lock=LOCK))
    assert await home.decision(module, office_card()) == "lock_failed"

    await home.add_locks()
    await home.turn("unplugged", "on")
    with pytest.raises(HomeAssistantError, match="cannot be reached"):
        await home.call("unlock", door="front")

    await home.turn("unplugged", "off")
    assert (home.calls(), owes_relock(home)) == ([], False)


async def test_locking_waits_for_a_lock_that_went_away(home, door, caplog):
    await home.add_locks()
    await door(seconds=0.5)
    await home.call("unlock", door="front")
    await home.turn("unplugged", "on")
    await until(lambda: "keeps trying to lock lock.front" in caplog.text)

    await home.turn("unplugged", "off")

    await home.reaches("lock.front", "locked")
    assert home.calls() == ["unlock", "lock"]


async def test_locking_is_repeated_until_the_state_confirms_it(home, door):
    await home.add_locks(lock=DEAF)
    await door()
    await home.call("unlock", door="front")
    await until(lambda: home.calls() == ["unlock", "lock"])

    await hurry_until(home, lambda: home.calls() == ["unlock", "lock", "lock"])

    assert owes_relock(home)
    await home.turn("released", "off")
    await until(lambda: not owes_relock(home))


async def test_a_late_report_of_our_unlock_is_not_taken_for_somebody_elses(home, door):
    await home.add_locks(unlock=DEAF, lock=DEAF)
    await door()
    await home.call("unlock", door="front")
    await until(lambda: home.calls() == ["unlock", "lock"])
    await home.hass.async_block_till_done()
    await home.turn("released", "on")

    await home.call("unlock", door="front")

    await until(lambda: home.calls() == ["unlock", "lock", "unlock", "lock"])
    await home.turn("released", "off")
    await until(lambda: not owes_relock(home))


async def test_a_lock_that_never_reports_the_unlock_is_locked_once(home, door):
    await home.add_locks(unlock=DEAF)
    await door()
    await home.call("unlock", door="front")
    await until(lambda: home.calls() == ["unlock", "lock"])

    await hurry_until(home, lambda: not owes_relock(home))

    assert home.calls() == ["unlock", "lock"]


async def test_a_topic_lock_needs_mqtt(home, door):
    await door(TOPIC_LOCK)

    with pytest.raises(HomeAssistantError, match="not connected to an MQTT broker"):
        await home.call("unlock", door="front")


# Home Assistant's MQTT client leaves its housekeeping timer behind on the plugin's fake socket.
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_a_topic_lock_is_told_only_over_a_live_connection(
    home, door, mqtt_mock, mqtt_client_mock
):
    def published():
        return [call.args[:4] for call in mqtt_client_mock.publish.call_args_list]

    await door(TOPIC_LOCK)
    mqtt_mock.connected = False
    with pytest.raises(HomeAssistantError, match="not connected to an MQTT broker"):
        await home.call("unlock", door="front")

    mqtt_mock.connected = True
    await home.call("unlock", door="front")
    await until(lambda: not owes_relock(home))

    assert published() == [("door/set", "UNLOCK", 0, False), ("door/set", "LOCK", 1, False)]
