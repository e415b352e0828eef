"""A gateway's file with one door, as a user would write it, and ways to use the gateway."""

import asyncio

from tapgate.access.audit import Query
from tapgate.access.door_events import DoorEvent
from tapgate.fleet.pairing import Suitor
from tests.support.bench import ADA, OFFICE_KEY
from tests.support.waiting import until

BASE = "tapgate/hall"
LOCK = "locks/front/set"


def write_gateway_file(folder, reader_port, broker_port, *, model="jmy504a", mqtt="", seconds=1):
    path = folder / "gateway.yaml"
    path.write_text(f"""\
id: hall
timezone: Asia/Kathmandu
state_dir: state
mqtt:
  host: 127.0.0.1
  port: {broker_port}
  {mqtt}
readers:
  front: {{port: "{reader_port}", model: {model}}}
keys:
  office: {OFFICE_KEY}
doors:
  front:
    reader: front
    unlock_seconds: {seconds}
    lock: {{mqtt: {{topic: {LOCK}, unlock: UNLOCK, lock: LOCK}}}}
    require: {{sector: 1, key: office}}
people:
  ada: {{cards: [{ADA}], groups: [family]}}
rules:
  - {{groups: [family], doors: [front]}}
""")
    return path


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


async def tap(module, site, card):
    """Present a card until its door has decided, and give the reason of a denial."""
    decided = []
    unsubscribe = site.events.subscribe(lambda e: isinstance(e, DoorEvent) and decided.append(e))
    module.present(card)
    await until(lambda: decided)
    unsubscribe()
    module.remove()
    await until(lambda: not site.readers["front"].present)
    return decided[0].fields["reason"]


def as_hub(watcher, build):
    """Build a hub's side from its `send`, and carry the link's frames through this client."""
    side = build(lambda frame: watcher.client.publish(f"{BASE}/link/down", frame))
    call = asyncio.get_running_loop().call_soon_threadsafe
    watcher.client.message_callback_add(
        f"{BASE}/link/up", lambda _client, _data, message: call(side.end.receive, message.payload)
    )
    return side


async def exchange_code(watcher, code):
    return await as_hub(watcher, lambda send: Suitor("hall", code, send)).pair()


def errors_of(site):
    """The codes of its problems, without the notices."""
    return [p.code for p in site.problems.current.values() if p.severity == "error"]


async def logged(site, event_type):
    """Oldest first."""
    return (await site.audit.page(Query({"event_type": event_type}), 100, None)).records[::-1]
