"""From a card entering the field to its event and its unlock in a real Home Assistant."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator
from datetime import datetime
from typing import Any

from tapgate.readers.models import MODELS

from ..hass.client import Json
from ..hass.folder import template_lock
from ..hass.process import home_assistant
from ..hass.tapgate_flows import add_reader, site_entry
from . import Figure
from ._baseline import baseline
from ._broker import mosquitto
from ._gateway import UNLOCK_SECONDS
from ._simulator import Setup, simulated
from ._taps import HOLD_SECONDS, Delays, uid_of

_TAPS = 60
_MODELS = sorted(MODELS)


def _configuration() -> Json:
    locks = [template_lock(model, model) for model in _MODELS]
    return {
        "recorder": {},
        "input_boolean": {name: it for lock in locks for name, it in lock["input_boolean"].items()},
        "template": [entity for lock in locks for entity in lock["template"]],
    }


def _policy(uids: list[str]) -> Json:
    def door(model: str) -> Json:
        lock = {"entity": f"lock.{model}"}
        return {"reader": model, "lock": lock, "unlock_seconds": UNLOCK_SECONDS}

    return {
        "doors": {model: door(model) for model in _MODELS},
        "people": {f"p{n}": {"cards": [uid], "groups": ["staff"]} for n, uid in enumerate(uids)},
        "rules": [{"groups": ["staff"], "doors": _MODELS}],
    }


async def _note(events: AsyncIterator[Json], changes: dict[Any, list[float]]) -> None:
    """When each entity changed, by Home Assistant's own stamp."""
    async for event in events:
        if event["event_type"] == "state_changed" and (new := event["data"]["new_state"]):
            when = datetime.fromisoformat(event["time_fired"]).timestamp()
            changes[new["entity_id"]].append(when)
            changes[new["entity_id"], new["state"]].append(when)


async def measure() -> AsyncIterator[Figure]:
    uids = [uid_of(n) for n in range(_TAPS)]
    changes: dict[Any, list[float]] = defaultdict(list)
    async with (
        mosquitto() as broker,
        simulated([Setup(model) for model in _MODELS]) as simulator,
        home_assistant(_configuration()) as hass,
    ):
        for model, port in zip(_MODELS, simulator.ports, strict=True):
            await add_reader(hass.client, model, port, model)
        await site_entry(hass.client)
        await hass.client.call("tapgate.set_policy", policy=_policy(uids))
        async with hass.client.events() as events, baseline(broker, _TAPS, HOLD_SECONDS) as bare:
            noting = asyncio.create_task(_note(events, changes))
            taps = await simulator.tap([uids] * len(_MODELS), HOLD_SECONDS)
            noting.cancel()
    for model, times in zip(_MODELS, taps, strict=True):
        delays = Delays(times, changes[f"event.{model}_card"])
        yield delays.against(bare[model], f"Card to Home Assistant's event, {model.upper()}", 1.5)
    for model, times in zip(_MODELS, taps, strict=True):
        delays = Delays(times, changes[f"lock.{model}", "unlocked"])
        yield delays.figure(f"Card to Home Assistant's unlock, {model.upper()}")
