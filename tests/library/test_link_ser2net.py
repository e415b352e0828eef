"""socket:// and rfc2217://, through a real ser2net."""

import asyncio
import logging
from itertools import product

import pytest

from tapgate.links import open_link
from tapgate.readers.line import Line
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, office_card, side_by_side
from tests.support.ser2net import Ser2net
from tests.support.waiting import until

pytestmark = pytest.mark.real_time
SCHEMES = ("socket", "rfc2217")
both_schemes = pytest.mark.parametrize("scheme", SCHEMES)


async def bridged(bench, scheme, model):
    module = await bench.module(model, pty=True)
    return module, await bench.stack.enter_async_context(Ser2net(scheme, module.port))


@both_schemes
async def test_taps_and_telnets_special_bytes_pass_but_reach_no_log(bench, scheme, caplog):
    caplog.set_level(logging.DEBUG)
    module, bridge = await bridged(bench, scheme, "jmy504a")
    await bench.connect(bridge, "auto")
    module.present(office_card("FF-FF-0D-FF"))
    assert await until(lambda: bench.uids) == ["FF-FF-0D-FF"]
    data = "FFFFFFF0FFFA2C010D000D0A1113AAFF"
    await bench.act("write_block", block=4, key="office", data=data)
    assert (await bench.act("read_block", block=4, key="office"))["data"] == data
    key = bytes.fromhex(OFFICE_KEY)
    for spelling in (key.hex(), key.hex(" "), repr(key)[2:-1]):
        assert spelling.lower() not in caplog.text.lower()


async def test_the_baud_rate_is_found_over_rfc2217(bench):
    module, bridge = await bridged(bench, "rfc2217", "jmy613")
    module.baud = 38400
    reader = await bench.connect(bridge, "auto")
    assert (reader.found.driver.model, reader.found.baud) == ("jmy613", 38400)


async def test_a_reader_comes_back_by_itself_with_no_false_tap():
    async def check(bench, scheme, fault):
        module, bridge = await bridged(bench, scheme, "mut100")
        reader = await bench.connect(bridge, "mut100")
        [first_connection] = bridge.clients()
        bridge.kill() if fault == "killed" else bridge.freeze()
        module.present(SimClassic(ADA))
        await until(lambda: not reader.online)
        await asyncio.sleep(0.7)  # Long enough for an attempt to reconnect.
        await bridge.start() if fault == "killed" else bridge.thaw()
        await until(lambda: reader.online, 30)
        assert reader.present
        # A peer that has really vanished never answers on the old one again.
        assert bridge.clients() - {first_connection}
        module.remove()
        module.present(SimClassic(STRANGER))
        assert await until(lambda: bench.uids) == [STRANGER]

    await side_by_side(check, product(SCHEMES, ("killed", "frozen")))


@both_schemes
async def test_closing_does_not_wait_for_a_frozen_peer(bench, scheme, monkeypatch):
    monkeypatch.setattr("tapgate.links.serial.CLOSE_SECONDS", None)
    _, bridge = await bridged(bench, scheme, "mut100")
    link = await open_link(bridge.port, 19200, Line(bridge.port))
    bridge.freeze()
    link.write(bytes(20_000_000))  # More than the kernel will buffer.
    closing = asyncio.create_task(link.close())
    assert await until(closing.done)
    await closing
