"""Stable names for serial ports."""

from types import SimpleNamespace

import pytest

from tapgate.links.ports import stable_path


@pytest.fixture
def plug(tmp_path, monkeypatch):
    """Adds an adapter's port with the links that udev gives it, and returns the device."""
    ports = []
    monkeypatch.setattr("tapgate.links.ports._LINKS", tmp_path)
    monkeypatch.setattr("serialx.list_serial_ports", lambda: ports)

    def add(serial_number, interface=0, kinds=("by-id", "by-path")):
        device = tmp_path / f"ttyUSB{len(ports)}"
        device.touch()
        names = {"by-id": f"usb-{serial_number}-if{interface}", "by-path": f"socket{len(ports)}"}
        for kind in kinds:
            link = tmp_path / kind / names[kind]
            link.parent.mkdir(exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(f"../{device.name}")
        usb = {"vid": 1, "pid": 2, "serial_number": serial_number, "interface_num": interface}
        ports.append(SimpleNamespace(resolved_device=str(device), **usb))
        return str(device)

    return add


def test_an_adapter_with_its_own_serial_number_goes_by_id(plug, tmp_path):
    first, second = plug("FT4Z81"), plug("FT4Z81", interface=1)
    assert stable_path(first) == f"{tmp_path}/by-id/usb-FT4Z81-if0"
    assert stable_path(second) == f"{tmp_path}/by-id/usb-FT4Z81-if1"
    assert stable_path(f"{tmp_path}/by-path/socket0") == stable_path(first)


@pytest.mark.parametrize("serial_number", [None, " ", "0001", "00000000", "0123456789ABCDEF"])
def test_one_without_goes_by_path(plug, tmp_path, serial_number):
    assert stable_path(plug(serial_number)) == f"{tmp_path}/by-path/socket0"


def test_twins_go_by_path(plug, tmp_path):
    twins = [plug("FT4Z81"), plug("FT4Z81")]
    assert list(map(stable_path, twins)) == [f"{tmp_path}/by-path/socket{n}" for n in (0, 1)]


def test_a_name_that_is_in_use_or_that_somebody_chose_is_kept(plug, tmp_path_factory):
    device, other = plug("FT4Z81"), plug("FT4Z82")
    (own := tmp_path_factory.mktemp("dev") / "front-door").symlink_to(device)
    assert stable_path(str(own)) == str(own)
    assert stable_path(str(own), ["socket://bridge:4001", other, device]) == device


def test_any_other_port_stays_as_it_is(plug, tmp_path):
    ports = [plug("FT4Z81", kinds=()), f"{tmp_path}/absent", "socket://bridge:4001", "i2c://1"]
    assert list(map(stable_path, ports)) == ports
