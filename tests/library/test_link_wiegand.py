"""Wiegand, from GPIO edges to a door."""

import asyncio

import pytest

from tapgate.links import open_link
from tapgate.links.link import PortLost
from tapgate.readers.line import Line
from tests.support.bench import ADA
from tests.support.devices import GpioChip
from tests.support.errors import fails
from tests.support.waiting import until


def framed(number, size):
    bits = f"{number:0{size}b}"
    first, second = bits[: size // 2].count("1"), bits[size // 2 :].count("1")
    return f"{first % 2}{bits}{1 - second % 2}"


FOB = "W26-018-13398"
FOB_BITS = "0" "00010010" "0011010001010110" "0"  # fmt: skip
ADA_BITS = framed(0x633032BD, 32)


@pytest.fixture
async def chip(bench, monkeypatch):
    chip = await bench.stack.enter_async_context(GpioChip(monkeypatch))
    await bench.connect(chip, "auto")
    return chip


async def test_26_and_34_bits_are_scanned(bench, chip):
    for bits in (FOB_BITS, ADA_BITS, ADA_BITS):
        await chip.burst(bits)
    assert bench.uids == [FOB, ADA, ADA]


async def test_any_one_wrong_bit_is_no_scan(bench, chip):
    for bits in (FOB_BITS, ADA_BITS):
        for n, bit in enumerate(bits):
            await chip.burst(bits[:n] + "10"[int(bit)] + bits[n + 1 :])
    assert bench.uids == []


async def test_other_lengths_and_noise_are_no_scan_and_spoil_no_later_one(bench, chip):
    other_lengths = [framed(0x1234, size) for size in (22, 26, 30, 34, 56)]
    with_noise = ["1" + FOB_BITS, FOB_BITS + "0", "0" * 128 + FOB_BITS, "01" * 500 + ADA_BITS]
    for bits in ("0", "01", FOB_BITS[:-1], *other_lengths, *with_noise):
        await chip.burst(bits)
    await chip.burst(FOB_BITS)
    assert bench.uids == [FOB]


async def test_edges_count_in_the_order_of_their_timestamps(bench, chip):
    edges = chip.edges(ADA_BITS)
    for line in (27, 17):
        chip.send([edge for edge in edges if edge.line_offset == line])
        await asyncio.sleep(0.001)
    assert await until(lambda: bench.uids) == [ADA]


async def test_a_busy_loop_neither_splits_nor_joins_bursts(bench, chip):
    edges = chip.edges(ADA_BITS) + chip.edges("1", after=0.15) + chip.edges(FOB_BITS, after=0.25)
    chip.send(edges[:5])
    await asyncio.sleep(0.01)
    chip.send(edges[5:])
    asyncio.get_running_loop().stall(0.4)
    await asyncio.sleep(0.1)
    assert bench.uids == [ADA, FOB]


async def test_a_26_bit_number_opens_only_for_whoever_has_exactly_it(bench, chip):
    lookalikes = ["12-34-56-00", "00-12-34-56", "56-34-12-00", "00-56-34-12"]
    people = {"ada": {"cards": [ADA, *lookalikes]}, "ben": {"cards": [FOB]}}
    bench.set_policy(
        {
            "doors": {"front": {"reader": "front", "lock": {"relay": "one"}}},
            "people": people,
            "rules": [{"people": ["ada", "ben"], "doors": ["front"]}],
        }
    )
    for number in (0xBD3230, 0x323063, 0x633032, 0x3032BD, 0x123457, 0x133456):
        await chip.burst(framed(number, 24))
    assert (bench.outcomes, bench.relay.moves) == (["unknown_card"] * 6, [])
    await chip.burst(FOB_BITS)
    assert (bench.door_events[-1]["person"], bench.relay.moves) == ("ben", ["release"])


async def test_a_chip_that_vanishes_in_a_burst_returns_with_no_false_tap(bench, chip):
    reader = bench.site.readers["front"]
    chip.send(chip.edges(FOB_BITS))  # These could be the first 26 bits of 34.
    await asyncio.sleep(0.001)
    await chip.unplug()
    assert isinstance(await until(lambda: reader.why_offline), PortLost)
    await chip.plug_in()
    await until(lambda: reader.online)
    await chip.burst(ADA_BITS)
    assert (bench.uids, len(chip.handles)) == ([ADA], 1)


async def test_a_line_that_the_chip_lacks_is_named_as_the_cause(chip):
    with fails("reader_offline", "chip 0 has no such line"):
        await open_link("wiegand://0/17/99", 0, Line(""))
