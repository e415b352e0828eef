"""What `tapgate pair` and `unpair` do, in a running gateway or on a stopped one's folder."""

from collections.abc import Awaitable, Callable, Mapping

from tapgate.actions.action import Result
from tapgate.fleet.conditions import HubConditions
from tapgate.fleet.membership import Membership
from tapgate.fleet.pairing import new_code
from tapgate.site import Site

from .config import Config
from .state_dir import claim


async def _pair(membership: Membership) -> Result:
    await membership.offer(code := new_code())
    return {"code": code}


async def _unpair(membership: Membership) -> Result:
    await membership.unpair()
    return {}


PAIRING_COMMANDS: Mapping[str, Callable[[Membership], Awaitable[Result]]] = {
    "pair": _pair,
    "unpair": _unpair,
}


async def while_stopped(command: str, config: Config) -> Result:
    site = Site()
    with claim(config.state_dir):
        await site.start()
        try:
            membership = Membership(site, config.state_dir, HubConditions())
            await membership.load(running=False)
            return await PAIRING_COMMANDS[command](membership)
        finally:
            await site.stop()
