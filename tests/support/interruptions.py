"""Doing something again and again, with one mishap each time, at each step in turn."""

import asyncio
from itertools import count

from tapgate.errors import TapgateError
from tapgate.simulator.cards.classic import SimClassic
from tests.support.waiting import until

MISHAPS = ("card pulled", "card pulled and put back", "card swapped", "reply lost", "reply late")
_OTHER = "0E-0E-0E-0E"


async def at_every_step(bench, module, mishap, make_card, work):
    """Yield the card and the outcome, a result or an error, for each step at which it struck.

    `work` makes the coroutine to run. Each round has a fresh card from `make_card`. A card that
    is swapped in must stay untouched.
    """
    for step in count():
        card, other = make_card(), SimClassic(_OTHER)
        module.remove()
        module.present(card)
        await until(lambda: all(reader.online for reader in bench.site.readers.values()))
        struck = _arm(module, mishap, step, card, other)
        try:
            outcome = await work()
        except TapgateError as error:
            outcome = error
        module.field.on_step = lambda: None
        module.faults.lose_reply = module.faults.delay = lambda name: 0
        assert other.blocks == SimClassic(_OTHER).blocks
        if not struck:
            assert step, "there was no step to interrupt"
            assert not isinstance(outcome, TapgateError), outcome
            return
        yield card, outcome
        await asyncio.sleep(0.05)


def _arm(module, mishap, step, card, other):
    steps, struck = count(), []

    def strikes():
        if next(steps) == step:
            struck.append(step)
            return True
        return False

    def pull():
        if strikes():
            module.remove()
            if mishap != "card pulled":
                module.present(other if mishap == "card swapped" else card)

    if mishap == "reply lost":
        module.faults.lose_reply = lambda name: strikes()
    elif mishap == "reply late":
        module.faults.delay = lambda name: 0.9 * strikes()
    else:
        module.field.on_step = pull
    return struck
