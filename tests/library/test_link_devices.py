"""I2C, SPI and USB HID against stand-ins, and what they share with Wiegand."""

import asyncio
import errno
import logging
import sys
import tomllib
from pathlib import Path

import pytest
import voluptuous as vol

from tapgate.links import open_link, requirement_of
from tapgate.links.link import PortBusy, PortDenied, PortLost
from tapgate.protocols import jmy
from tapgate.protocols.ga467_frames import GA467
from tapgate.readers.models import parse_reader
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.modules import MODULES
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, heard, office_card, once
from tests.support.devices import GpioChip, HidDevice, I2cBus, SpiBus, device_threads
from tests.support.errors import fails
from tests.support.waiting import until

DATA = "00FFAAAAAA9669000408102042000000"
POLLED = [(I2cBus, "jmy504a"), (I2cBus, "jmy602c"), (SpiBus, "jmy613"), (HidDevice, "jmy613")]
polled_links = pytest.mark.parametrize(("kind", "model"), POLLED)
every_link = pytest.mark.parametrize(("kind", "model"), [*POLLED[1:], (GpioChip, "mut100")])


class Inbox:
    def __init__(self):
        self.data = b""

    def received(self, data):
        self.data += data

    def lost(self):
        pytest.fail("the link was lost")


@pytest.fixture
def attach(bench, monkeypatch):
    async def start(kind, model):
        module = MODULES[model]()
        return module, await bench.stack.enter_async_context(kind(monkeypatch, module))

    return start


def assert_nothing_is_left(device):
    for thread in device_threads():
        thread.join(10)
    assert (device.handles, device_threads()) == (set(), [])


@polled_links
async def test_a_reader_is_found_scans_writes_and_reads(bench, attach, kind, model, caplog):
    caplog.set_level(logging.DEBUG)
    module, device = await attach(kind, model)
    reader = await bench.connect(device, "auto")
    assert (reader.found.driver.model, reader.found.baud) == (model, None)
    module.present(office_card())
    assert await until(lambda: bench.uids) == [ADA]
    await bench.act("write_block", block=4, key="office", data=DATA)
    assert await bench.act("read_block", block=4, key="office") == {"uid": ADA, "data": DATA}
    await reader.stop()
    assert_nothing_is_left(device)
    key = bytes.fromhex(OFFICE_KEY)
    for spelling in (key.hex(), key.hex(" "), repr(key)[2:-1]):
        assert spelling.lower() not in caplog.text.lower()


@polled_links
async def test_an_unplugged_reader_returns_with_no_false_tap(bench, attach, kind, model):
    module, device = await attach(kind, model)
    reader = await bench.connect(device, model)
    await device.unplug()
    assert isinstance(await until(lambda: reader.why_offline), PortLost)
    module.present(SimClassic(ADA))
    await until(lambda: "was not found" in str(reader.why_offline))
    await device.plug_in()
    await until(lambda: reader.online)
    assert (reader.present, len(device.handles)) == (True, 1)
    module.remove()
    module.present(SimClassic(STRANGER))
    assert await until(lambda: bench.uids) == [STRANGER]


@polled_links
async def test_a_late_reply_does_not_put_the_link_out_of_step(bench, attach, kind, model):
    module, device = await attach(kind, model)
    module.present(SimClassic(ADA))
    await bench.connect(device, model)
    late = once("write_block")
    module.faults.delay = lambda name: 0.8 if late(name) else 0
    await bench.act("write_block", block=4, data=DATA)
    assert len(heard(module, "write_block")) == 1
    assert (await bench.act("read_block", block=5))["data"] == "00" * 16
    assert (await bench.act("read_block", block=4))["data"] == DATA


@pytest.mark.parametrize(("kind", "model"), POLLED[1:3])
async def test_a_module_that_leaves_its_bus_goes_offline_and_returns(bench, attach, kind, model):
    _, bus = await attach(kind, model)
    reader = await bench.connect(bus, model)
    bus.attached = False
    await until(lambda: "No reader answers" in str(reader.why_offline))
    bus.attached = True
    assert await until(lambda: reader.online)


async def test_i2c_reaches_a_module_at_its_address_alone(bench, attach):
    module, bus = await attach(I2cBus, "jmy504a")
    module.i2c_address = 0xF2
    usual = bench.site.add_reader("usual", parse_reader({"port": "i2c://1"}))
    with fails("reader_offline", "No JMY602C or JMY504A answers"):
        await usual.first_attempt()
    bus.port = "i2c://1/F2"
    assert (await bench.connect(bus, "auto")).info.i2c_address == 0xF2


async def test_i2c_does_not_repeat_a_write_that_may_have_arrived(bench, attach):
    module, bus = await attach(I2cBus, "jmy504a")
    reader = await bench.connect(bus, "jmy504a")
    async with reader.hold() as driver:
        bus.write_errors.append(errno.EIO)
        with pytest.raises(PortLost):
            await driver.send(jmy.SET_MULTI_CARD(False))
    await asyncio.sleep(2)
    assert (reader.online, len(heard(module, "set_multi_card"))) == (True, 1)


async def test_a_frame_that_was_not_taken_in_time_is_never_sent(attach):
    module, bus = await attach(I2cBus, "jmy602c")
    link = await open_link(bus.port, 0, inbox := Inbox())
    bus.attached = False
    link.write(bytes.fromhex("021012"))
    await asyncio.sleep(0.5)
    bus.attached = True
    await asyncio.sleep(0.5)
    await link.close()
    assert (list(module.heard), inbox.data) == ([], b"")


@pytest.mark.parametrize("kind", [SpiBus, HidDevice])
async def test_frames_longer_than_a_report_pass_both_ways(attach, kind):
    module, device = await attach(kind, "jmy613")
    request, reply = (GA467.framing.wrap(bytes(range(256)) * n) for n in (1, 5))
    taken = bytearray()
    module.receive = taken.extend
    link = await open_link(device.port, 0, inbox := Inbox())
    link.write(request)
    await until(lambda: len(taken) >= len(request))
    device.send(reply)
    await until(lambda: len(inbox.data) >= len(reply))
    await link.close()
    for arrived, sent in ((taken, request), (inbox.data, reply)):
        assert arrived == sent + bytes(-len(sent) % 64 if kind is HidDevice else 0)


async def test_hid_devices_with_the_same_ids_are_told_apart_by_path(bench, attach):
    _, device = await attach(HidDevice, "jmy613")
    device.paths.append(b"/nonexistent/hidraw1")
    with fails("reader_offline", "use hid:///nonexistent/hidraw0 or hid:///nonexistent/hidraw1"):
        await open_link(device.port, 0, Inbox())
    device.port = "hid:///nonexistent/hidraw1"
    assert (await bench.connect(device, "auto")).online
    with fails("reader_offline", "was not found"):
        await open_link("hid:///nonexistent/hidraw2", 0, Inbox())


@pytest.mark.parametrize(
    ("kind", "refusal", "error"),
    [
        (I2cBus, errno.EACCES, PortDenied),
        (SpiBus, errno.EACCES, PortDenied),
        (GpioChip, errno.EBUSY, PortBusy),
    ],
)
async def test_a_refusal_says_why(attach, kind, refusal, error):
    _, device = await attach(kind, "jmy602c")
    device.refusal = refusal
    with pytest.raises(error):
        await open_link(device.port, 0, Inbox())
    assert_nothing_is_left(device)


@pytest.mark.real_time
@every_link
async def test_cancelling_an_open_or_a_close_leaves_nothing_behind(attach, kind, model):
    _, device = await attach(kind, model)

    async def cancel_while_stuck(work):
        device.running.clear()
        task = asyncio.create_task(work)
        await until(lambda: device.handles)
        while not task.done():
            await asyncio.sleep(0.01)
            task.cancel()
        device.running.set()
        assert task.cancelled()
        assert_nothing_is_left(device)

    await cancel_while_stuck(open_link(device.port, 0, Inbox()))
    link = await open_link(device.port, 0, Inbox())
    await cancel_while_stuck(link.close())


@pytest.mark.real_time
async def test_closing_does_not_wait_for_a_stuck_call(attach, monkeypatch):
    monkeypatch.setattr("tapgate.links.worker.CLOSE_SECONDS", 0.05)
    _, bus = await attach(I2cBus, "jmy602c")
    link = await open_link(bus.port, 0, Inbox())
    bus.running.clear()
    link.write(bytes.fromhex("021012"))
    await asyncio.sleep(0.01)
    await link.close()
    assert bus.handles
    bus.running.set()
    assert_nothing_is_left(bus)


@pytest.mark.parametrize(
    ("port", "library", "extra"),
    [
        ("i2c://1", "smbus2", "i2c"),
        ("spi://0.0", "spidev", "spi"),
        ("hid://1A2B:3C4D", "hidraw", "hid"),
        ("wiegand://0/17/27", "gpiod", "gpio"),
    ],
)
async def test_a_missing_library_names_its_extra(monkeypatch, port, library, extra):
    monkeypatch.setitem(sys.modules, library, None)
    with fails("reader_offline", f"pip install '.[{extra}]'"):
        await open_link(port, 0, Inbox())
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert project["optional-dependencies"][extra] == [requirement_of(port)]


@pytest.mark.parametrize(
    "port",
    [
        "i2c://", "i2c://one", "i2c://1/A1", "i2c://1/00", "i2c://1/1A0", "spi://0", "SPI://0.0.0",
        "hid://1A2B", "hid://0000:0000", "hid://hidraw0", "wiegand://0/17", "wiegand://0/17/17",
    ],
)  # fmt: skip
def test_a_misspelt_port_is_refused_with_an_example(port):
    with pytest.raises(vol.Invalid, match=f"such as {port[:3].lower()}"):
        parse_reader({"port": port})
