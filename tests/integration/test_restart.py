"""Home Assistant after Home Assistant, on one configuration folder with real files."""

import json
import shutil
import stat

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import issue_registry as ir

from tests.integration.home import BY_KEY, LOCK, looks, office_card, policy, pulses
from tests.support.waiting import until

WIRED = policy(lock={"pulse": "front"}, require=BY_KEY)


@pytest.fixture
async def wired_module(boot):
    """A MUT100 that drives the lock of a door, as the last run left it."""
    async with boot() as home:
        module = await home.reader("mut100")
        await home.add_key()
        await home.set_policy(WIRED)
    return module


def stored(folder, name):
    return folder / ".storage" / f"tapgate.{name}"


def has_issue(home):
    return ir.async_get(home.hass).async_get_issue("tapgate", "ha_unreadable_policy") is not None


async def assert_stays_shut(home, module):
    signals = pulses(module)
    await home.reaches("binary_sensor.front_card_present", "off")
    with pytest.raises(ServiceValidationError, match="would open the door"):
        await home.act("pulse")
    await home.tap(module, office_card())
    assert (signals, home.accesses, has_issue(home)) == ([], [], True)


async def test_a_restart_keeps_policy_and_keys_and_fires_no_scan(boot, folder, wired_module):
    wired_module.present(office_card())
    signals = pulses(wired_module)

    async with boot() as home:
        await home.reaches("binary_sensor.front_card_present", "on")
        await looks(wired_module)
        assert (home.tags, home.accesses, signals) == ([], [], [])

        wired_module.remove()
        await home.reaches("binary_sensor.front_card_present", "off")
        assert await home.decision(wired_module, office_card()) == "access_granted"

    for path in (stored(folder, "policy"), stored(folder, "keys"), folder / "tapgate/tapgate.db"):
        assert stat.S_IMODE(path.stat().st_mode) == 0o600


async def test_a_released_lock_is_locked_before_a_stop_and_after_a_crash(boot, folder, tmp_path):
    at_stop = []
    async with boot() as home:
        await home.site()
        await home.add_locks()
        await home.set_policy({"doors": {"front": {"lock": LOCK, "unlock_seconds": 600}}})
        await home.call("unlock", door="front")
        crashed = shutil.copytree(folder, tmp_path / "crashed")
        note = callback(lambda _: at_stop.append(home.state("lock.front")))
        home.hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, note)
    assert at_stop == ["locked"]

    async with boot(crashed) as home:
        await home.add_locks()
        await home.turn("released", "on")
        await until(lambda: home.calls() == ["lock"])
        await home.reaches("lock.front", "locked")


async def test_a_policy_that_cannot_be_read_is_kept_and_opens_nothing(boot, folder, wired_module):
    content = json.loads(stored(folder, "policy").read_text())
    broken = content["data"] = {**WIRED, "moats": {}}
    stored(folder, "policy").write_text(json.dumps(content))

    async with boot() as home:
        await assert_stays_shut(home, wired_module)
        await home.add_key("spare")
        assert json.loads(stored(folder, "policy").read_text()) == content
        assert await home.call("get_policy") == {"policy": broken}

        await home.set_policy(WIRED)
        assert not has_issue(home)
        assert await home.decision(wired_module, office_card()) == "access_granted"

    assert json.loads(stored(folder, "unreadable_policy").read_text())["data"] == broken


async def test_a_damaged_policy_file_is_not_taken_for_an_empty_policy(boot, folder, wired_module):
    stored(folder, "policy").write_text('{"version": 1, "da')

    async with boot() as home:
        assert has_issue(home)
    async with boot() as home:
        await assert_stays_shut(home, wired_module)


async def test_entering_a_lost_key_again_revives_the_policy(boot, folder, wired_module):
    stored(folder, "keys").unlink()

    async with boot() as home:
        await assert_stays_shut(home, wired_module)

        await home.add_key()

        assert not has_issue(home)
        assert await home.decision(wired_module, office_card()) == "access_granted"


async def test_a_policy_that_cannot_be_written_is_refused(boot):
    async with boot() as home:
        await home.site()
        await home.set_policy({"people": {"ada": {}}})

        # JSON has no room for this number.
        with pytest.raises(HomeAssistantError, match="could not be written"):
            await home.set_policy({"people": {"ada": {"name": 10**30}}})

        assert await home.call("get_policy") == {"policy": {"people": {"ada": {}}}}
