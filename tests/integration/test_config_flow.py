from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import SerialPortSelector

from tests.integration.home import ADA, office_card


async def reconfigure(home, *answers, title="Front"):
    context = {"source": "reconfigure", "entry_id": home.entry(title).entry_id}
    step = await home.hass.config_entries.flow.async_init("tapgate", context=context)
    return await home.answer(step, *answers)


def registered(hass):
    return {(e.id, e.entity_id, e.device_id) for e in er.async_get(hass).entities.values()}


async def test_the_form_offers_the_serial_ports(home):
    menu = await home.menu()
    assert menu["menu_options"] == ["reader", "gateway"]

    form = await home.answer(menu, {"next_step_id": "reader"})

    fields = form["data_schema"].schema
    assert list(fields) == ["name", "port", "model", "address", "baud"]
    assert isinstance(fields["port"], SerialPortSelector)


async def test_the_first_reader_brings_one_site_entry(home, hass):
    module = await home.module("mut100")
    module.address = 2
    await home.try_reader(module.port, "mut100", "Front door", address=2, baud=19200)
    await home.reader(name="Site")

    entries = hass.config_entries.async_entries("tapgate")
    assert [(entry.title, entry.unique_id, entry.state) for entry in entries] == [
        ("Front door", "reader:front_door", ConfigEntryState.LOADED),
        ("Tapgate", "site", ConfigEntryState.LOADED),
        ("Site", "reader:site", ConfigEntryState.LOADED),
    ]
    assert entries[0].data == {
        "id": "front_door",
        "port": module.port,
        "model": "mut100",
        "address": 2,
        "baud": 19200,
    }
    assert (await reconfigure(home, title="Tapgate"))["reason"] == "site_has_no_connection"


async def test_a_failed_connection_is_explained_and_can_be_tried_again(home, tmp_path):
    module = await home.module()
    form = {"name": "Front", "port": module.port, "model": "jmy504a"}

    step = await home.try_reader(str(tmp_path / "ttyUSB9"))
    assert step["errors"] == {"base": "port_missing"}

    await module.wire.unplug()
    step = await home.answer(step, form)
    assert step["errors"] == {"base": "cannot_connect"}
    assert "nothing is listening" in step["description_placeholders"]["problem"]

    await module.wire.plug_in()
    step = await home.answer(step, {**form, "model": "mut100"})
    assert step["errors"] == {"base": "no_answer"}

    assert (await home.answer(step, form))["type"] is FlowResultType.CREATE_ENTRY


async def test_bad_settings_are_refused_at_their_field(home):
    taken = (await home.reader()).port
    free = (await home.module()).port

    for port, settings, errors in (
        (free, {"name": "FRONT!"}, {"name": "name_taken"}),
        (free, {"name": " - "}, {"name": "invalid_name"}),
        (free, {"address": 2}, {"address": "invalid_setting"}),
        (free, {"baud": 5}, {"baud": "invalid_setting"}),
        (" ", {}, {"port": "invalid_setting"}),
        (taken, {}, {"port": "port_taken"}),
    ):
        assert (await home.try_reader(port, **{"name": "Back", **settings}))["errors"] == errors


async def test_a_new_port_keeps_the_entities(home, hass):
    await home.reader()
    before = registered(hass)
    module = await home.module()

    result = await reconfigure(home, {"port": module.port, "model": "jmy504a"})

    assert result["reason"] == "reconfigure_successful"
    assert registered(hass) == before
    await home.tap(module, office_card())
    assert home.state("sensor.front_last_uid") == ADA


async def test_reconfiguring_the_port_that_the_reader_holds(home):
    module = await home.reader(pty=True, card=office_card())
    form = {"port": module.port, "model": "jmy504a"}

    step = await reconfigure(home, {**form, "baud": 115200})
    assert step["errors"] == {"base": "no_answer"}
    assert "baud" not in home.entry().data
    await home.reaches("binary_sensor.front_card_present", "on")

    assert (await home.answer(step, form))["reason"] == "reconfigure_successful"
    await home.reaches("binary_sensor.front_card_present", "on")
    assert home.tags == []


async def test_beep_is_an_option_only_where_there_is_a_buzzer(home, hass):
    await home.reader("mut100")
    always = ["add_tags", "ndef_tags", "scan_mode", "scan_interval"]
    assert list((await home.options("Front"))["data_schema"].schema) == ["beep", *always]
    await home.options("Front", {"beep": True, "add_tags": True})
    assert home.state("button.front_beep") == "unknown"

    await reconfigure(home, {"port": (await home.module()).port, "model": "jmy504a"})

    assert home.entry().options == {
        "add_tags": True,
        "ndef_tags": False,
        "scan_mode": "auto_search",
        "scan_interval": 4,
    }
    assert list((await home.options("Front"))["data_schema"].schema) == always
    assert home.state("button.front_beep") is None
    assert dr.async_get(hass).async_get(home.device_id()).model == "JMY504A"
