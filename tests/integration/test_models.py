"""What differs between models, as Home Assistant shows it."""

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from custom_components.tapgate.lib.tapgate.simulator.cards.classic import SimClassic
from custom_components.tapgate.lib.tapgate.simulator.cards.smart import SimResidentId
from custom_components.tapgate.lib.tapgate.simulator.modules.mut100 import Mut100
from custom_components.tapgate.lib.tapgate.simulator.wire import TcpWire
from tests.integration.home import ADA, policy
from tests.support.waiting import until

RESIDENT = "01-02-03-04-05-06-07-08"


def settings(hass):
    entities = er.async_get(hass).entities.values()
    return {entity.unique_id.rpartition(":")[2] for entity in entities if entity.entity_category}


@pytest.mark.parametrize(
    ("model", "stored"),
    [
        ("jmy504a", {"search_interval", "multi_card", "search_at_power_on", "push_at_power_on"}),
        ("jmy602c", {"search_interval", "multi_card"}),
        ("jmy635", {"search_at_power_on"}),
        ("jmy613", set()),
        ("mut100", set()),
    ],
)
async def test_auto_finds_the_model_which_gets_only_its_own_settings(home, hass, model, stored):
    module = await home.module(model)
    await home.try_reader(module.port, "auto")
    assert (home.entry().data["model"], settings(hass)) == (model, stored)
    await home.tap(module, SimClassic(ADA))
    assert home.state("sensor.front_last_uid") == ADA


async def test_settings_are_stored_in_the_module_and_outlast_a_reload(home, hass):
    module = await home.reader("jmy602c")
    interval, several = "number.front_search_interval", "switch.front_several_cards_at_once"
    assert (home.state(interval), home.state(several)) == ("10", "on")
    await hass.services.async_call(
        "number", "set_value", {"entity_id": interval, "value": 48}, True
    )
    await hass.services.async_call("switch", "turn_off", {"entity_id": several}, True)
    assert (home.state(interval), home.state(several)) == ("50", "off")
    await home.reload()
    assert (module.search_interval, module.multi_card, home.state(interval)) == (5, False, "50")


async def test_push_mode_has_no_presence_and_cannot_take_a_proof_away(home):
    module = await home.reader()
    await home.set_policy(policy(require={"sector": 1, "key": "ndef"}))
    refused = await home.options("Front", {"scan_mode": "push"})
    assert refused["errors"] == {"scan_mode": "needed_by_door"}
    await home.set_policy(policy())
    await home.options("Front", {"scan_mode": "push"})
    assert home.state("binary_sensor.front_card_present") is None
    module.present(SimClassic(ADA))
    await until(lambda: home.accesses)


async def test_readers_share_an_rs485_port(home, simulators):
    wire = await simulators.enter_async_context(TcpWire([Mut100(1), Mut100(2)]))
    await home.try_reader(wire.port, "mut100")
    twin = await home.try_reader(wire.port, "auto", "Twin")
    assert twin["errors"] == {"port": "port_taken"}
    await home.try_reader(wire.port, "auto", "Shed", address=2)
    await home.tap(wire.modules[1], SimClassic(ADA), "shed")
    assert home.state("sensor.shed_last_uid") == ADA
    assert home.state("sensor.front_last_uid") == "unknown"


async def test_a_resident_record_is_for_the_admin_who_asks(home, hass, hass_admin_user):
    module = await home.reader("jmy613")
    await home.options("Front", {"families": ["iso14443a", "resident_id"]})
    module.present(SimResidentId(RESIDENT))
    await home.reaches("sensor.front_card_type", "resident_id")
    with pytest.raises(ServiceValidationError, match="not an automation"):
        await home.act("read_resident_id")
    result = await home.act("read_resident_id", context=Context(user_id=hass_admin_user.id))
    assert result["record"]["name"] == "示例人"
    assert "示例" not in str([state.as_dict() for state in hass.states.async_all()])


async def test_a_named_command(home):
    await home.reader("jmy635")
    assert (await home.act("run_command", command="read_info"))["result"]["firmware"] == "1.11"
    with pytest.raises(
        ServiceValidationError, match="JMY635 does not support the command set_baud"
    ):
        await home.act("run_command", command="set_baud", fields={"baud": 115200})
