"""How often a reader is asked, and that nothing but the delay of a tap depends on it."""

import asyncio

import pytest

from tapgate.errors import Invalid
from tapgate.readers.config import SCAN_INTERVALS
from tapgate.readers.models import parse_reader
from tapgate.schema import validate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, STRANGER, heard
from tests.support.waiting import until

LONGEST = SCAN_INTERVALS[-1]


@pytest.mark.parametrize("timing", [True, False])
@pytest.mark.parametrize("interval", [10, 100, LONGEST])
async def test_an_empty_field_is_asked_once_in_each_interval(bench, interval, timing):
    module = await bench.module("jmy635")
    await bench.connect(module, "jmy635", scan_interval=interval)
    module.timing = timing
    module.heard.clear()
    await asyncio.sleep(2)
    assert len(heard(module, "request_a")) == pytest.approx(2000 / interval, abs=2)


@pytest.mark.parametrize("interval", [160, LONGEST])
async def test_presence_is_the_same_at_any_interval(bench, model, interval):
    module = await bench.module(model)
    module.present(SimClassic(STRANGER))
    reader = await bench.connect(module, model, scan_interval=interval)
    assert reader.present
    module.remove()
    for _ in range(3):
        module.present(SimClassic(ADA))
        await asyncio.sleep(0.8)
        module.field.misses_every_second_request = True
        await asyncio.sleep(1)
        module.field.misses_every_second_request = False
        assert reader.present
        module.remove()
        await asyncio.sleep(0.5)
        assert not reader.present
    assert bench.uids == [ADA] * 3


async def test_an_outage_shows_and_heals_within_three_seconds_at_the_longest(bench, model):
    module = await bench.module(model)
    reader = await bench.connect(module, model, scan_interval=LONGEST)
    module.faults.silent = True
    await until(lambda: not reader.online, 3)
    module.faults.silent = False
    await until(lambda: reader.online, 3)


async def test_an_idle_line_is_handed_over_after_the_look_under_way(bench):
    module = await bench.reader("jmy504a")
    for n in range(10):
        await asyncio.sleep(0.2 + n * 0.013)
        module.heard.clear()
        async with bench.site.readers["front"].hold():
            assert len(heard(module, "request_a")) <= 1


async def test_an_idle_module_is_put_back_into_its_mode_after_a_power_dip(bench):
    module = await bench.reader("jmy504a")
    await asyncio.sleep(0.5)
    module.power_cycle()
    await until(lambda: module.mode == 0b011, 1.5)


@pytest.mark.parametrize("interval", [0, 0.05, 1, LONGEST + 1, "slow"])
def test_an_interval_out_of_range_is_refused(interval):
    with pytest.raises(Invalid, match="scan_interval: expected a whole number from 2 to 500"):
        validate(parse_reader, {"port": "/dev/made-up", "scan_interval": interval})
