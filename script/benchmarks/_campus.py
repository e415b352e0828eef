"""A real Home Assistant with a door of its own, paired gateways, and many people."""

import asyncio
import json
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from tapgate.access.vault_contents import Contents, Entry
from tapgate.cards.identity import Uid
from tapgate.cards.issued import Issued, Kind, SiteKey

from ..hass.client import Json, eventually
from ..hass.folder import LOOPBACK
from ..hass.process import Hass, home_assistant
from ..hass.tapgate_flows import add_reader
from ._broker import Broker, mosquitto
from ._fleet import gateways
from ._gateway import UNLOCK_SECONDS
from ._simulator import Setup, Simulator, simulated
from ._taps import uid_of

GATEWAYS, PEOPLE = 50, 10_000
NAMES = [f"g{n}" for n in range(GATEWAYS)]
HUB = "hub"
# The first has a process to itself, since its taps are timed.
_PROCESSES = (NAMES[:1], NAMES[1:26], NAMES[26:])


@dataclass(frozen=True)
class Campus:
    """The simulator has a module for each gateway, and then Home Assistant's own."""

    hass: Hass
    broker: Broker
    simulator: Simulator
    processes: Sequence[Simulator]

    async def ask(self, *question: object) -> list[Any]:
        answers = await asyncio.gather(*(process.ask(question) for process in self.processes))
        return [answer for each in answers for answer in each]

    async def act(self, action: str, **fields: Any) -> Json:
        result: Json = await self.hass.client.call(f"tapgate.{action}", response=True, **fields)
        return result

    async def in_step(self) -> None:
        async def look() -> bool:
            await asyncio.sleep(0.4)
            told = (await self.act("get_status"))["gateways"]
            return sum(each["online"] and each["up_to_date"] for each in told) == GATEWAYS

        await eventually(look, "every gateway to be up to date", 600)


def lock_topic(name: str) -> str:
    return f"locks/{name}"


def _door(name: str, reader: str) -> Json:
    lock = {"mqtt": {"topic": lock_topic(name), "unlock": "UNLOCK", "lock": "LOCK"}}
    return {"reader": reader, "lock": lock, "unlock_seconds": UNLOCK_SECONDS}


def _setup(name: str) -> Setup:
    """Those whose taps are not timed push, which spares the simulator's process."""
    return Setup("jmy613") if name in (NAMES[0], HUB) else Setup("mut100", pushes=True)


def _gateway_file(broker: Broker, name: str, port: str) -> Path:
    model, pushes, _ = _setup(name)
    reader = {"port": port, "model": model, **({"scan_mode": "push"} if pushes else {})}
    settings = {
        "id": name,
        "state_dir": name,
        "mqtt": {"host": LOOPBACK, "port": broker.port},
        "readers": {"in": reader},
        "doors": {"door": _door(name, "in")},
    }
    (file := broker.folder / f"{name}.yaml").write_text(yaml.safe_dump(settings))
    return file


def _write_vault(hass: Hass) -> None:
    """As if every card had been issued, which makes each share and each edition larger."""
    entry = Entry(epoch=1, issued=Issued(Kind.DESFIRE, 1))
    cards = {Uid.parse(uid_of(n)): entry for n in range(PEOPLE)}
    (file := hass.folder / "tapgate" / "vault.json").parent.mkdir()
    file.write_text(json.dumps(Contents(SiteKey.generate(), cards).to_json()))


async def _set_up(campus: Campus) -> None:
    client = campus.hass.client
    other = {"set_client_cert": False, "set_ca_cert": "off", "transport": "tcp"}
    form = {"broker": LOOPBACK, "port": campus.broker.port, "other_settings": other}
    await client.config_flow("mqtt", form)
    codes = [*zip(NAMES, await campus.ask("code"), strict=True)]
    for first in range(0, GATEWAYS, 10):
        await asyncio.gather(
            *(
                client.config_flow("tapgate", {"next_step_id": "gateway"}, {"id": n, "code": code})
                for n, code in codes[first : first + 10]
            )
        )

    async def all_doors() -> Json | None:
        doors: Json = (await campus.act("get_policy"))["policy"].get("doors", {})
        return doors if len(doors) == GATEWAYS else None

    doors = await eventually(all_doors, "the gateways' doors")
    people = {
        f"p{n}": {"name": f"Sample {n}", "cards": [uid_of(n)], "groups": ["staff"]}
        for n in range(PEOPLE)
    }
    rules = [{"groups": ["staff"], "doors": [door]} for door in doors]
    await campus.act("set_policy", policy={"doors": doors, "people": people, "rules": rules})
    await campus.in_step()
    await campus.ask("rest")


async def add_own_door(campus: Campus) -> None:
    """Apart, so that polling its reader is not charged to the gateways."""
    await add_reader(campus.hass.client, HUB, campus.simulator.ports[-1], _setup(HUB).model)
    policy = (await campus.act("get_policy"))["policy"]
    policy["doors"][HUB] = _door(HUB, HUB)
    policy["rules"].append({"groups": ["staff"], "doors": [HUB]})
    await campus.act("set_policy", policy=policy)
    await campus.in_step()


@asynccontextmanager
async def running_campus() -> AsyncIterator[Campus]:
    async with AsyncExitStack() as stack:
        broker = await stack.enter_async_context(mosquitto())
        setups = [*map(_setup, (*NAMES, HUB))]
        simulator = await stack.enter_async_context(simulated(setups))
        ports = dict(zip(NAMES, simulator.ports, strict=False))
        files = ([_gateway_file(broker, n, ports[n]) for n in names] for names in _PROCESSES)
        processes = [await stack.enter_async_context(gateways(each)) for each in files]
        hass = await stack.enter_async_context(home_assistant({"recorder": {}}))
        _write_vault(hass)
        await _set_up(campus := Campus(hass, broker, simulator, processes))
        yield campus
