"""Ports that need more than opening: stable names, extras and ESPHome's serial proxies."""

import asyncio
import importlib.util
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from aioesphomeapi import APIClient
from homeassistant import components
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.tapgate.lib.tapgate.links import ports
from custom_components.tapgate.lib.tapgate.simulator.modules import MODULES
from custom_components.tapgate.lib.tapgate.simulator.modules.mut100 import Mut100
from custom_components.tapgate.lib.tapgate.simulator.wire import PtyWire
from tests.integration.esphome_device import EsphomeDevice
from tests.integration.home import ADA, office_card
from tests.support.waiting import until


@pytest.fixture
def installer(hass, monkeypatch):
    """Stands in for pip, and notes what it is asked for."""
    pip = SimpleNamespace(asked=set(), works=True)

    def install(requirement, **_):
        pip.asked.add(requirement)
        return pip.works

    hass.config.skip_pip = False
    monkeypatch.setattr("homeassistant.util.package.install_package", install)
    monkeypatch.setattr("homeassistant.util.package.is_installed", lambda r: "spidev" not in r)
    return pip


@pytest.fixture
def esphome_handler(monkeypatch):
    """Home Assistant's own `esphome-hass://`, without the Bluetooth and voice parts around it."""
    path = Path(components.__file__).with_name("esphome") / "serial_proxy.py"
    monkeypatch.setitem(sys.modules, "esphome.const", SimpleNamespace(DOMAIN="esphome"))
    monkeypatch.setitem(sys.modules, "esphome.entry_data", SimpleNamespace(ESPHomeConfigEntry=0))
    spec = importlib.util.spec_from_file_location("esphome.serial_proxy", path)
    spec.loader.exec_module(handler := importlib.util.module_from_spec(spec))
    return handler


async def test_a_device_gets_its_stable_name_and_a_bus_keeps_one(
    home, simulators, tmp_path, monkeypatch
):
    wire = await simulators.enter_async_context(PtyWire([Mut100(1), Mut100(2)]))
    device = str(await asyncio.to_thread(Path(wire.port).readlink))
    link = tmp_path / "by-path" / "usb-0:1.2"
    link.parent.mkdir()
    link.symlink_to(device)
    monkeypatch.setattr(ports, "_LINKS", tmp_path)

    await home.try_reader(device, "mut100")
    await home.try_reader(wire.port, "mut100", "Shed", address=2)

    assert [home.entry(name).data["port"] for name in ("Front", "Shed")] == [str(link)] * 2


async def test_a_library_is_installed_only_for_a_port_that_needs_it(home, installer, monkeypatch):
    await home.reader()
    assert installer.asked == set()

    def no_device(*_):
        raise FileNotFoundError(2, "No such file or directory")

    bus = SimpleNamespace(open=no_device, close=lambda: None)
    monkeypatch.setitem(sys.modules, "spidev", SimpleNamespace(SpiDev=lambda: bus))
    step = await home.try_reader("spi://0.0", "auto", "Shed")

    assert installer.asked == {"spidev>=3.6"}
    assert "spi://0.0 was not found" in step["description_placeholders"]["problem"]


async def test_a_library_that_cannot_be_installed_is_named(home, hass, installer):
    installer.works = False
    step = await home.try_reader("spi://0.0", "auto")
    assert step["errors"] == {"base": "install_failed"}
    assert step["description_placeholders"]["problem"] == "spidev>=3.6"

    # An update of Home Assistant's container takes installed libraries away.
    data = {"id": "shed", "port": "spi://0.0", "model": "jmy613"}
    entry = MockConfigEntry(domain="tapgate", unique_id="reader:shed", data=data)
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.SETUP_ERROR
    assert "could not install spidev>=3.6" in entry.reason


async def test_a_reader_behind_an_esphome_proxy(home, hass, simulators):
    module = MODULES["jmy613"]()
    device = await simulators.enter_async_context(EsphomeDevice([module]))
    await home.try_reader(device.port, "auto")
    assert (home.entry().data["model"], device.baud) == ("jmy613", 115200)
    await home.tap(module, office_card())

    await device.unplug()
    await home.reaches("binary_sensor.front_card_present", "unavailable")
    module.present(office_card())
    await device.plug_in()
    await home.reaches("binary_sensor.front_card_present", "on")

    assert (await home.act("read_block", block=1))["data"] == "00" * 16
    assert [tag.data["tag_id"] for tag in home.tags] == [ADA]
    await hass.config_entries.async_unload(home.entry().entry_id)
    assert device.subscriber is None


async def test_a_proxy_of_the_esphome_integration(home, hass, simulators, esphome_handler):
    module = MODULES["mut100"]()
    device = await simulators.enter_async_context(EsphomeDevice([module]))
    esphome = MockConfigEntry(domain="esphome", state=ConfigEntryState.LOADED)
    esphome.add_to_hass(hass)
    esphome.runtime_data = SimpleNamespace(client=APIClient("127.0.0.1", device.tcp_port, None))
    client, port = esphome.runtime_data.client, esphome_handler.build_url(esphome.entry_id, "NFC")
    await client.connect(login=True)

    early = await home.try_reader(str(port), "auto")
    assert "ESPHome has not loaded yet" in early["description_placeholders"]["problem"]
    unregister = esphome_handler.register_serialx_transport(hass.loop)
    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_STOP, unregister)
    await home.try_reader(str(port), "auto")
    await home.tap(module, office_card())

    await client.disconnect()
    await home.reaches("binary_sensor.front_card_present", "unavailable")
    module.present(office_card())
    await client.connect(login=True)
    await home.reaches("binary_sensor.front_card_present", "on")

    await hass.config_entries.async_unload(home.entry().entry_id)
    await until(lambda: device.subscriber is None)
    assert ([tag.data["tag_id"] for tag in home.tags], client.is_connected) == ([ADA], True)
    await client.disconnect()
    esphome.mock_state(hass, ConfigEntryState.NOT_LOADED)
