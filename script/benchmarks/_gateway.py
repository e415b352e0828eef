"""`tapgate run`, with a door and an MQTT lock for each simulated reader."""

import sys
import time
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from mqtt_gateway import control

from ..hass.folder import LOOPBACK
from ._broker import Broker
from ._processes import running
from ._simulator import Setup
from ._taps import Delays

# So that a door is locked again before its next tap.
UNLOCK_SECONDS = 0.2


@dataclass(frozen=True)
class Gateway:
    broker: Broker
    id: str
    file: Path
    pid: int
    # From the start of the process until every reader is online.
    start_seconds: float

    async def ask(self, action: str, **fields: object) -> None:
        """As a shell command does."""
        folder = state_dir(self.broker, self.id)
        response = await control.ask(folder, self.file, "bench", action, fields)
        if not (response and response["ok"]):
            raise RuntimeError(f"{action} failed: {response}")

    def scans(self, taps: Sequence[Sequence[float]]) -> list[Delays]:
        return self._delays(taps, "reader/r{}/scan", b"")

    def unlocks(self, taps: Sequence[Sequence[float]]) -> list[Delays]:
        return self._delays(taps, "lock/{}", b"UNLOCK")

    def _delays(self, taps: Sequence[Sequence[float]], topic: str, having: bytes) -> list[Delays]:
        return [
            Delays(times, self.broker.times(f"tapgate/{self.id}/{topic.format(n)}", having))
            for n, times in enumerate(taps)
        ]


def state_dir(broker: Broker, name: str) -> Path:
    return broker.folder / name / "state"


@asynccontextmanager
async def gateway(
    broker: Broker,
    name: str,
    setups: Sequence[Setup],
    ports: Sequence[str],
    uids: Sequence[str],
    *,
    reader: Mapping[str, Any] = {},
    door: Mapping[str, Any] = {},
    exit_port: str | None = None,
) -> AsyncIterator[Gateway]:
    """Each UID is a person who may open every door. `reader` and `door` add to their settings."""
    readers, doors = {}, {}
    for n, (setup, port) in enumerate(zip(setups, ports, strict=True)):
        mode = {"scan_mode": "push"} if setup.pushes else {}
        readers[f"r{n}"] = {"port": port, "model": setup.model, **mode, **reader}
        lock = {"mqtt": {"topic": f"tapgate/{name}/lock/{n}", "unlock": "UNLOCK", "lock": "LOCK"}}
        doors[f"d{n}"] = {"reader": f"r{n}", "lock": lock, "unlock_seconds": UNLOCK_SECONDS, **door}
    if exit_port:
        readers["out"], doors["d0"]["exit_reader"] = {"port": exit_port, **reader}, "out"
    settings = {
        "id": name,
        "state_dir": str(state_dir(broker, name)),
        "mqtt": {"host": LOOPBACK, "port": broker.port},
        "readers": readers,
        "doors": doors,
        "people": "people.csv",
        "rules": [{"groups": ["staff"], "doors": list(doors)}],
    }
    file = broker.folder / name / "gateway.yaml"
    file.parent.mkdir(exist_ok=True)
    file.write_text(yaml.safe_dump(settings))
    people = (f"Sample {n},{uid},staff\n" for n, uid in enumerate(uids))
    file.with_name("people.csv").write_text("".join(["name,cards,groups\n", *people]))
    started, log = time.time(), file.with_name("log")
    async with running(Path(sys.executable).with_name("tapgate"), "run", file, log=log) as process:
        try:
            statuses = (f"tapgate/{name}/reader/{reader_id}/status" for reader_id in readers)
            online = max([await broker.first(topic, b"online") for topic in statuses])
            yield Gateway(broker, name, file, process.pid, online - started)
        except RuntimeError as error:
            error.add_note(f"The end of the gateway's log:\n{log.read_text()[-2000:]}")
            raise
