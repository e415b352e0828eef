"""What `tapgate pair` and `unpair` do, in a running gateway or on a stopped one's folder."""

import os
from collections.abc import Awaitable, Callable, Mapping

from tapgate.actions.action import Result
from tapgate.errors import UsageError
from tapgate.fleet.conditions import HubConditions
from tapgate.fleet.membership import Membership
from tapgate.fleet.pairing import new_code
from tapgate.site import Site

from .config import Config
from .state_dir import claim
from .wiring import DATABASE


class NoBroker(UsageError):
    template = "{path} has no mqtt section, so Home Assistant could not reach this gateway."


class OtherUser(UsageError):
    template = (
        "{path} belongs to another user, and the gateway could not read what this command would "
        "write there. Run it as that user, or start the gateway first."
    )


async def _pair(membership: Membership, config: Config) -> Result:
    if not config.mqtt:
        raise NoBroker(path=config.path)
    await membership.offer(code := new_code())
    return {"code": code}


async def _unpair(membership: Membership, _: Config) -> Result:
    await membership.unpair()
    return {}


PAIRING_COMMANDS: Mapping[str, Callable[[Membership, Config], Awaitable[Result]]] = {
    "pair": _pair,
    "unpair": _unpair,
}


async def while_stopped(command: str, config: Config) -> Result:
    folder = config.state_dir
    with claim(folder):
        if folder.stat().st_uid != os.geteuid():
            raise OtherUser(path=folder)
        # It has the log, for the record of an unpairing, but no lock that it could move.
        site = Site(folder / DATABASE, zone=lambda: config.timezone)
        await site.start()
        try:
            membership = Membership(site, folder, HubConditions())
            await membership.load(running=False)
            return await PAIRING_COMMANDS[command](membership, config)
        finally:
            await site.stop()
