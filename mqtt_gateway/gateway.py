"""The running gateway."""

import logging
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import datetime

from tapgate.access.doors import DoorEvent
from tapgate.site import Site, SiteEvent
from tapgate.tasks import Tasks

from .broker import Broker
from .config import Config, lock_kinds
from .state_dir import claim
from .topics import Topics

_LOGGER = logging.getLogger(__name__)


@asynccontextmanager
async def run_gateway(config: Config) -> AsyncIterator[Site]:
    """Doors work from the start, with or without the broker, and are locked at the end."""
    broker = Broker()
    site = Site(
        config.state_dir / "tapgate.db",
        lock_kinds(broker),
        lambda: datetime.now().astimezone(config.timezone),
    )
    site.events.subscribe(_log_decision)
    connection = Tasks()
    async with AsyncExitStack() as stack:
        stack.enter_context(claim(config.state_dir))
        await site.start()
        # The broker goes last, since locks need it.
        stack.push_async_callback(connection.finish)
        stack.push_async_callback(site.stop)
        site.set_policy(config.policy)
        for name, reader in config.readers.items():
            site.add_reader(name, reader)
        if config.mqtt:
            topics = Topics(config.id, config.mqtt, site, broker)
            connection.start(topics.run())
            stack.push_async_callback(topics.requests.tasks.finish, 2.0)
        _LOGGER.info("Gateway %s is running; its state is in %s", config.id, config.state_dir)
        yield site


def _log_decision(event: SiteEvent) -> None:
    if isinstance(event, DoorEvent):
        shown = {name: value for name, value in event.fields.items() if value and name != "time"}
        _LOGGER.info(" ".join(f"{name}={value}" for name, value in shown.items()))
