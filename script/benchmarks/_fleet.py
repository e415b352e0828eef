"""Many gateways in one process, each as `tapgate run` would run it."""

import asyncio
import gc
import json
import sys
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from pathlib import Path
from typing import Any

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import Gateway, run_gateway
from tapgate.access import database

from ._processes import running
from ._simulator import Simulator
from ._taps import uid_of

BACKLOG_END = "backlog_end"


@asynccontextmanager
async def gateways(files: Sequence[Path]) -> AsyncIterator[Simulator]:
    """`ask` it a method of `Member` and its arguments. Each gateway gives an answer."""
    async with running(sys.executable, "-m", __name__, *files, talks=True) as process:
        yield Simulator(process)


class Member:
    def __init__(self, gateway: Gateway) -> None:
        self._gateway, self._site = gateway, gateway.site
        self._changed = 0.0
        gateway.membership.changed.subscribe(self._note)

    def _note(self, _: None) -> None:
        self._changed = time.time()

    async def code(self) -> str:
        return str((await self._gateway.serve_shell("bench", "pair", {}))["result"]["code"])

    async def changed(self) -> float:
        """When the last policy came into force."""
        return self._changed

    async def rest(self) -> None:
        """Or one collection would walk the people of all gateways, which no real one has to."""
        gc.freeze()

    async def fall_behind(self, count: int, people: int) -> None:
        """Taps of the last day go into the log, past the feeds that would send them."""
        start = self._site.clock.now().timestamp() - 86400
        grant = self._site.doors.running["door"].log.grant

        def tap(n: int) -> dict[str, Any]:
            who = n * 7919 % people
            record = grant(uid=uid_of(who), person=f"p{who}", reader="in", card_type="iso14443a")
            when = time.strftime("%Y-%m-%dT%H:%M:%S.000+00:00", time.gmtime(start + n / 2))
            return {**record, "by": "backlog", "time": when}

        for first in range(0, count, 500):
            records = [*map(tap, range(first, min(count, first + 500)))]
            await self._site.journal.change(partial(database.write, records=records, changes=()))

    async def catch_up(self) -> None:
        await self._site.record(BACKLOG_END)

    async def has_published(self) -> bool:
        """Whether the broker has acknowledged all of the `audit` topic."""
        return not self._gateway.membership.health()["audit_backlog"]


async def _serve() -> None:
    async with AsyncExitStack() as stack:
        configs = [load_config(Path(name)) for name in sys.argv[1:]]
        members = [Member(await stack.enter_async_context(run_gateway(c))) for c in configs]
        while line := await asyncio.to_thread(sys.stdin.readline):
            name, *arguments = json.loads(line)
            print(json.dumps([await getattr(m, name)(*arguments) for m in members]), flush=True)


if __name__ == "__main__":
    asyncio.run(_serve())
