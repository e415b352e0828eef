"""The running gateway."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import tzinfo
from typing import Any

from tapgate.access.door_events import DoorActivity, DoorEvent
from tapgate.actions.action import Call, Channel, Result
from tapgate.files import BadFile
from tapgate.fleet.conditions import HubConditions
from tapgate.fleet.membership import Membership
from tapgate.site import Site, SiteEvent
from tapgate.tasks import Tasks

from . import control
from .config import Config
from .file_keeper import FileKeeper
from .pairing import PAIRING_COMMANDS
from .requests import perform, respond
from .state_dir import claim
from .topics import Topics
from .wiring import Wiring

_LOGGER = logging.getLogger(__name__)


class Gateway:
    def __init__(self, config: Config) -> None:
        self.wiring = Wiring()
        conditions = HubConditions()
        self.site: Site = self.wiring.site(config.state_dir, self._zone, conditions.kind)
        self.membership = Membership(self.site, config.state_dir, conditions)
        self.file: FileKeeper = FileKeeper(self.membership, config)
        self.site.keeper = self.file
        # Each of these runs until the gateway stops, unless it crashes.
        self.jobs: list[asyncio.Task[Any]] = []

    def is_alive(self) -> bool:
        """A missing reader, broker or disk does not count, since a restart would not mend it."""
        return self.site.is_ticking and not any(job.done() for job in self.jobs)

    async def look(self) -> None:
        """Instead of running: go by the same policy, but move and write nothing."""
        config = self.file.config
        await self.site.look()
        await self.membership.load(running=False)
        await self.membership.set_own(config.policy, config.doors)

    def _zone(self) -> tzinfo:
        share = self.membership.share
        return (share.zone if share else None) or self.file.config.timezone

    async def serve_shell(self, by: str, action: str, fields: dict[str, Any]) -> Result:
        # Whoever has just edited the file expects an answer by it.
        await self.file.catch_up()
        if action in PAIRING_COMMANDS:
            response = await respond(PAIRING_COMMANDS[action](self.membership, self.file.config))
        else:
            response = await perform(Call(self.site, Channel.SHELL, by), action, fields)
        return {**response, "warning": self.file.warning}


@asynccontextmanager
async def run_gateway(config: Config, mistake: BadFile | None = None) -> AsyncIterator[Gateway]:
    """Doors work from the start, with or without the broker, and are locked at the end.

    With a `mistake`, `config` is the last good one.
    """
    gateway = Gateway(config)
    site, connection, watching = gateway.site, Tasks(), Tasks()
    site.events.subscribe(_log_decision)
    async with AsyncExitStack() as stack:
        stack.enter_context(claim(config.state_dir))
        gateway.wiring.gpio.start(site.problems, lambda: site.policy)
        # These go last, since locks need them.
        stack.push_async_callback(gateway.wiring.gpio.close)
        await site.start()
        stack.push_async_callback(connection.finish)
        stack.push_async_callback(site.stop)
        stack.push_async_callback(gateway.membership.stop)
        await gateway.membership.load()
        await gateway.file.start(mistake)
        stack.push_async_callback(gateway.file.stop)
        gateway.jobs.append(watching.start(gateway.file.watch()))
        stack.push_async_callback(watching.finish)
        if config.mqtt:
            topics = Topics(
                lambda: gateway.file.config, config.mqtt, gateway.membership, gateway.wiring
            )
            gateway.membership.health = topics.health
            gateway.jobs.append(connection.start(topics.run()))
            stack.push_async_callback(topics.requests.tasks.finish, 2.0)
        try:
            shell = control.listen(config.state_dir, config.path, gateway.serve_shell)
            await stack.enter_async_context(shell)
        except OSError as error:
            _LOGGER.warning("Shell commands cannot reach this gateway: %s", error)
        _LOGGER.info("Gateway %s is running; its state is in %s", config.id, config.state_dir)
        yield gateway


def _log_decision(event: SiteEvent) -> None:
    if isinstance(event, DoorEvent | DoorActivity):
        shown = {name: value for name, value in event.fields.items() if value and name != "time"}
        _LOGGER.info(" ".join(f"{name}={value}" for name, value in shown.items()))
