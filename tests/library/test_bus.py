"""Several MUT100s on one RS485 port."""

import asyncio

import pytest

from tapgate.readers.models import parse_reader
from tapgate.readers.reader import connected
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.modules.mut100 import Mut100
from tapgate.simulator.wire import TcpWire
from tests.support.bench import ADA, heard
from tests.support.errors import fails
from tests.support.waiting import until


@pytest.fixture(params=["plain", "echoing"])
async def bus(bench, request):
    wire = await bench.stack.enter_async_context(TcpWire([Mut100(n) for n in (1, 2, 3)]))
    wire.echo = request.param == "echoing"
    return wire


def join(bench, wire):
    return [
        bench.site.add_reader(f"r{n}", parse_reader({"port": wire.port, "address": n}))
        for n in (1, 2, 3)
    ]


async def test_each_address_has_its_own_taps_and_actions(bench, bus):
    readers = join(bench, bus)
    await until(lambda: all(reader.online for reader in readers))
    for n in range(6):
        await bus.modules[n % 3].tap(SimClassic(ADA), 0.4 + n * 0.03)
    for n in range(6):
        await bus.modules[0].tap(SimClassic(ADA), 0.4 + n * 0.03)
    assert [scan["reader"] for scan in bench.scans] == ["r1", "r2", "r3"] * 2 + ["r1"] * 6
    bus.modules[1].present(card := SimClassic(ADA))
    await bench.act("write_block", "r2", block=1, data="AB" * 16)
    await bench.act("pulse", "r3", count=2)
    assert card.blocks[1] == b"\xab" * 16
    assert [len(heard(module, "pulse")) for module in bus.modules] == [0, 0, 1]


@pytest.mark.parametrize("dies", ["before the start", "later"])
async def test_a_dead_address_does_not_hold_up_the_others(bench, bus, dies):
    """Time is simulated here, so the limit is on the protocol and not on this computer."""
    dead, living = bus.modules[0], bus.modules[1]
    dead.faults.silent = dies == "before the start"
    readers = join(bench, bus)
    await until(lambda: readers[1].online and readers[2].online)
    for n in range(40):
        dead.faults.silent = True
        await asyncio.sleep(n * 0.011)
        living.present(SimClassic(ADA))
        await until(lambda n=n: len(bench.scans) == n + 1, 0.3)
        living.remove()
        await asyncio.sleep(1)
        assert not readers[0].online
        if dies == "later" or n == 39:
            dead.faults.silent = False
            await until(lambda: readers[0].online, 3)


async def test_the_whole_bus_goes_and_comes_back(bench, bus):
    readers = join(bench, bus)
    await until(lambda: all(reader.online for reader in readers))
    await bus.unplug()
    await until(lambda: not any(reader.online for reader in readers), 3)
    await bus.plug_in()
    await until(lambda: all(reader.online for reader in readers), 3)
    for module in bus.modules:
        module.faults.silent = True
    await until(lambda: not any(reader.online for reader in readers), 3)
    for module in bus.modules:
        module.faults.silent = False
    await until(lambda: all(reader.online for reader in readers), 3)


async def test_readers_join_and_leave_without_disturbing_the_rest(bench, bus):
    first = await bench.connect(bus, "mut100", "r1")
    changes = []
    first.events.subscribe(changes.append)
    async with connected(parse_reader({"port": bus.port, "address": 2}), bench.site.lines):
        pass
    await asyncio.sleep(3)
    assert changes == []
    with fails("invalid", "same address"):
        bench.site.add_reader("twin", parse_reader({"port": bus.port, "address": 1}))
    with fails("invalid", "only MUT100s"):
        bench.site.add_reader("jmy", parse_reader({"port": bus.port, "model": "jmy635"}))
