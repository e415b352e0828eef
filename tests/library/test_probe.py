"""Finding the model and the baud rate."""

import asyncio
import os

import pytest

from tapgate.links.link import PortBusy
from tapgate.protocols.framing import Decoder
from tapgate.readers.config import ReaderConfig
from tapgate.readers.line import Line
from tapgate.readers.models import MODELS, parse_reader
from tapgate.readers.probe import probe
from tapgate.readers.reader import connected
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, side_by_side
from tests.support.errors import fails
from tests.support.waiting import until


async def probed(port, **settings):
    line = Line(port)
    try:
        return await probe(line, parse_reader({"port": port, **settings}))
    finally:
        await line.close()


@pytest.mark.real_time
async def test_every_model_is_found_at_every_rate_by_reading_alone():
    async def check(bench, name, baud):
        module = await bench.module(name, pty=True, timing=False)
        module.baud = baud
        found = await probed(module.port)
        assert (found.driver.model, found.baud) == (name, baud)
        assert {entry.command for entry in module.heard} == {"read_info"}

    await side_by_side(check, [(name, baud) for name, d in MODELS.items() for baud in d.baud_rates])


async def test_auto_is_the_default_and_comes_back_within_three_seconds(bench, model):
    module = await bench.module(model)
    reader = bench.site.add_reader("front", parse_reader({"port": module.port}))
    for outage in (0.1, 0.7, 1.4, 2.1):
        module.faults.silent = True
        await until(lambda: not reader.online, 3)
        await asyncio.sleep(outage)
        module.faults.silent = False
        await until(lambda: reader.online, 3)
    await module.tap(SimClassic(ADA))
    assert (reader.driver_class.model, bench.uids) == (model, [ADA])


async def test_a_jmy504a_that_is_pushing_is_found(bench):
    module = await bench.module("jmy504a")
    module.push_at_power_on = True
    module.power_cycle()
    module.present(SimClassic(ADA))
    assert (await probed(module.port)).driver.model == "jmy504a"


async def test_silence_says_what_to_try(bench):
    module = await bench.module("mut100")
    module.address = 7
    async with asyncio.timeout(3):
        with fails("reader_offline", "needs its address"):
            await probed(module.port)
    assert (await probed(module.port, address=7)).driver.model == "mut100"


async def test_settings_that_rule_out_the_module_are_named_as_a_cause(bench):
    module = await bench.module("jmy504a")
    with fails("reader_offline", f"No JMY613 answers on {module.port}, and no other model fits"):
        await probed(module.port, families="felica")


@pytest.mark.parametrize(
    ("port", "cause"),
    [
        ("{folder}", "it is not a serial port"),
        ("{folder}/notes", "it is not a serial port"),
        ("sokcet://127.0.0.1:4001", "expected a device, or socket, rfc2217"),
    ],
)
async def test_what_is_no_port_says_so(tmp_path, port, cause):
    (tmp_path / "notes").touch()
    with fails("reader_offline", cause):
        await probed(port.format(folder=tmp_path))


@pytest.mark.real_time
async def test_a_busy_port_says_so(bench):
    module = await bench.module("mut100", pty=True)
    async with connected(ReaderConfig(module.port, "mut100")):
        with pytest.raises(PortBusy, match="Stop the other program"):
            await probed(module.port)


@pytest.mark.real_time
async def test_a_port_without_permission_says_what_to_do(bench):
    module = await bench.module("mut100", pty=True)
    os.chmod(module.port, 0)  # noqa: PTH101
    user = os.geteuid()
    os.seteuid(user or 65534)  # Root may open anything.
    try:
        with fails("reader_offline", "dialout"):
            await probed(module.port)
    finally:
        os.seteuid(user)


def as_heard(frame, sent_at, heard_at):
    """What a UART makes of bytes that are sent at another rate than its own."""
    bits = [bit for byte in frame for bit in (0, *(byte >> n & 1 for n in range(8)), 1)]
    step = sent_at / heard_at

    def level(time):
        return bits[int(time)] if time < len(bits) else 1

    heard, time = bytearray(), 0
    for edge in range(len(bits)):
        if edge >= time and not bits[edge] and (edge == 0 or bits[edge - 1]):
            heard.append(sum(level(edge + (n + 1.5) * step) << n for n in range(8)))
            time = edge + 9.5 * step
    return bytes(heard)


@pytest.mark.parametrize("rate", MODELS["jmy613"].baud_rates)
def test_no_module_can_take_a_probe_for_another_command(rate):
    """Even one that listens at another rate, never times a frame out and starts at any byte."""
    drivers = [cls(Line(""), ReaderConfig("")) for cls in MODELS.values()]
    probes = {d: d.dialect.framing.wrap(d.dialect.body(d._read_info())) for d in drivers}
    assert as_heard(b"\x02\x10\xaa", rate, rate) == b"\x02\x10\xaa"
    order = [
        (driver, baud)
        for baud in (19200, 115200, 57600, 38400, 9600, 4800)
        for driver in drivers
        if baud in driver.baud_rates
    ]
    for listener in (driver for driver in drivers if rate in driver.baud_rates):
        until_it_answers = order[: order.index((listener, rate)) + 1]
        sweep = b"".join(as_heard(probes[driver], baud, rate) for driver, baud in until_it_answers)
        understood = set()
        for start in range(len(sweep)):
            for body in Decoder(listener.dialect.framing).feed(sweep[start:]):
                code = {"mut100": body[1:2], "jmy613": body[:2]}.get(listener.model, body[:1])
                understood |= {c.name for c in listener.commands if c.code == int.from_bytes(code)}
        assert understood == {"read_info"}
