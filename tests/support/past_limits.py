"""Go far past each limit under a cap on memory and processor time, and print each refusal.

A process of its own, since the caps cannot be lifted again.
"""

import asyncio
import json
import resource
import sys
from pathlib import Path
from types import SimpleNamespace

from mqtt_gateway.config import load_config
from mqtt_gateway.requests import Requests
from mqtt_gateway.wiring import Wiring
from tapgate import schema
from tapgate.access.policy_schema import parse_policy
from tapgate.access.spreadsheet.reading import read_people
from tapgate.cards.issued.key_export import import_key
from tapgate.cards.keys import Keyring
from tapgate.dumps.files import load_dump
from tapgate.errors import TapgateError
from tapgate.fleet.ends import GatewayEnd
from tapgate.limits import check_size

MEMORY, SECONDS = 400 * 2**20, 10
FOLDER = Path(sys.argv[1])


def file(name, text=""):
    """Without text, ten gigabytes that take no room."""
    with (FOLDER / name).open("w") as written:
        written.write(text) if text else written.truncate(10**10)
    return FOLDER / name


def policy(written):
    schema.validate(check_size, written)
    parse_policy(written, Keyring(), Wiring().site().hardware)


def responses(*payloads):
    sent = []
    unpaired = SimpleNamespace(site=None, is_paired=False)
    requests = Requests(unpaired, (), lambda _, body: sent.append(body["error"]["message"]))
    for payload in payloads:
        requests.receive("read_block", payload)
    return f"{len(sent)}: {sent[-1]}"


def link_frames(*frames):
    sent = []
    end = GatewayEnd("hall", lambda: [bytes(32)], sent.append, None)
    for frame in frames:
        end.receive(frame)
    return f"{end.refused} refused, {len(sent)} answered"


def cases():
    aliases = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(12))
    itself = []
    itself.append(itself)
    doors = {f"d{n}": {} for n in range(1000)}
    rule = {"doors": list(doors), "people": [f"p{n}" for n in range(20_000)]}
    return {
        "file size": lambda: load_config(file("big.yaml")),
        "file nesting": lambda: load_config(file("deep.yaml", "[" * 500)),
        "file aliases": lambda: load_config(file("aliases.yaml", f"a0: &a0 x\n{aliases}")),
        "secret size": lambda: load_config(file("secret.yaml", "id: !file big.yaml")),
        "policy nesting": lambda: policy({"people": itself}),
        "policy values": lambda: policy({"people": [[0] * 100_000] * 100_000}),
        "policy text": lambda: policy({"people": ["x" * 100_000] * 100_000}),
        "schedule lines": lambda: policy({"holidays": ["2026-01-01..2026-12-31"] * 100_000}),
        "rule pairs": lambda: policy({"doors": doors, "rules": [rule]}),
        "sheet size": lambda: read_people(b"x" * 50_000_000),
        "sheet lines": lambda: read_people(b"name,cards\n" + b"a,\n" * 1_000_000),
        "sheet columns": lambda: read_people(b"name,cards" + b",a" * 5000 + b"\n"),
        "dump size": lambda: load_dump(file("big.bin")),
        "dump nesting": lambda: load_dump(file("deep.json", "[" * 400_000)),
        "key export": lambda: import_key("0" * 50_000_000, "a long passphrase"),
        "request size": lambda: responses(b" " * 50_000_000),
        "request nesting": lambda: responses(b"[" * 16_000),
        "request flood": lambda: responses(*[b"{}"] * 50_000),
        "link frames": lambda: link_frames(bytes(50_000_000), *[b"\1\3" + bytes(40)] * 10_000),
    }


async def main():
    refusals = {}
    # The clock stands still, so that a flood is one also on a slow computer.
    asyncio.get_running_loop().time = lambda: 0.0
    for name, case in cases().items():
        try:
            refusals[name] = case()
        except TapgateError as refusal:
            refusals[name] = str(refusal)
    print(json.dumps(refusals))


resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
asyncio.run(main())
