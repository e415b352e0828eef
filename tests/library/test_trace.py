"""The trace that an owner sends with a bug report."""

import re

import pytest

from tapgate.cards.radio import Capability
from tapgate.readers import trace
from tests.support.bench import OFFICE_KEY, office_card, once

DATA = "C0FFEE1234567890C0FFEE1234567890"


@pytest.mark.needs(Capability.CLASSIC)
@pytest.mark.parametrize("troubled", [False, True])
async def test_it_shows_how_a_card_was_found_but_no_key_or_data(bench, model, caplog, troubled):
    caplog.set_level(trace.LEVEL, trace.LOGGER.name)
    module = await bench.reader(model, card=office_card())
    if troubled:
        module.wire.echo = model == "mut100"
        module.faults.lose_reply = once("read_block")
    await bench.act("write_block", block=4, data=DATA, key="office")
    await bench.act("read_block", block=4, key="office")
    await bench.act("change_keys", sector=1, key="office", new_key_a="spare", new_key_b="spare")
    lines = [record.getMessage() for record in caplog.records if record.name == trace.LOGGER.name]
    shown = re.sub(r"\W", "", "".join(line for line in lines if line[0] in "<>"))
    assert "BD323063" in shown
    assert any("masked]" in line for line in lines)
    for secret in (OFFICE_KEY[:8], OFFICE_KEY[4:], "0A1B2C3D", DATA[:8]):
        assert secret not in shown
