"""A gateway's doors, as the hub's."""

from collections.abc import Awaitable, Callable, Mapping
from typing import Any

from ..access.door_events import DoorStatus, Mode
from ..access.names import READERS, at_gateway, at_hub
from ..problems import Problem

# Runs an action at the gateway: its name, its fields, and who asks.
Run = Callable[[str, Mapping[str, Any], str], Awaitable[None]]


class DoorsMisfit(Problem):
    code = "doors_misfit"
    title = "A gateway's doors do not fit the policy"
    template = (
        "The doors in the file of gateway {gateway} could not be taken into the policy. Change the "
        "file or the policy. {cause}"
    )


def door_status(door: str, told: Mapping[str, Any] | None) -> DoorStatus:
    return DoorStatus(door, told["mode"], told["open"]) if told else DoorStatus(door, None)


class RemoteDoor:
    def __init__(self, door: str, status: Callable[[str], DoorStatus], run: Run) -> None:
        self._id = door
        self._status = status
        self._run = run

    @property
    def status(self) -> DoorStatus:
        return self._status(self._id)

    async def unlock(self, by: str) -> None:
        await self._run("unlock", {"door": at_gateway(self._id)}, by)

    async def set_mode(self, mode: Mode, by: str) -> None:
        await self._run("set_door_mode", {"door": at_gateway(self._id), "mode": mode}, by)


def with_doors(
    gateway: str, told: Mapping[str, Any], written: Mapping[str, Any]
) -> Mapping[str, Any]:
    """A policy as it is written, with each door that a gateway has told of, and its readers."""
    before = written.get("doors") or {}
    doors = dict(before)
    for name, state in told.items():
        door = at_hub(gateway, name)
        first = {"name": f"{gateway} {name}", **state["suggested"]}
        kept = {k: v for k, v in (doors.get(door, first) or {}).items() if k not in READERS}
        readers = {k: [at_hub(gateway, reader) for reader in state[k]] for k in READERS}
        doors[door] = {**kept, **{k: names for k, names in readers.items() if names}}
    return written if doors == before else {**written, "doors": doors}
