"""Good inputs for each target, from which the fuzzer starts."""

import json
import tempfile
from pathlib import Path

import yaml

from mqtt_gateway.broker_settings import SERVABLE
from tapgate.actions import ACTIONS
from tapgate.cards.ndef import records
from tapgate.dumps.files import SUFFIXES, load_dump, save_dump
from tapgate.errors import TapgateError
from tests.fuzz.targets import DRIVERS, KEYS, POLICY, places

_BODIES = [
    *map(bytes.fromhex, ["20BD323063040008", "011600BD323063", "000090BD323063040008"]),
    b"\x10JMY504A 5.3320120529\0\0\xa0\1\0\0\x14\0\0",
    b"\0\0\x90JMY613C V2.40 20150122",
    b"\0\0\x90\x01\x00\x04\x00" + bytes(0x500),
    b"0" * 25 + b"1",
]
_GATEWAY = {
    "id": "hall",
    "timezone": "Europe/Berlin",
    "state_dir": "state",
    "mqtt": {"host": "127.0.0.1", "port": 1883, "allow": ["read_block"]},
    "readers": {
        "front": {"port": "i2c://1/0x50", "model": "jmy504a", "families": ["iso14443a"]},
        "back": {"port": "socket://127.0.0.1:4001", "model": "mut100", "address": 2},
    },
    "keys": KEYS,
    **POLICY,
}
_VALUES = {"block": 4, "data": "00" * 16, "door": "front", "person": "ada", "key": "office"}


def _dumps():
    block_0 = bytes.fromhex("BD323063DC080400") + bytes(8)
    sector = bytes(48) + bytes.fromhex("FFFFFFFFFFFFFF078069FFFFFFFFFFFF")
    with tempfile.TemporaryDirectory() as folder:
        for image in (block_0 + (sector * 5)[16:], bytes.fromhex("04AABB9DAA0011803B") + bytes(55)):
            Path(folder, "card.bin").write_bytes(image)
            for number, suffix in enumerate(SUFFIXES):
                path = Path(folder, f"seed{suffix}")
                try:
                    save_dump(load_dump(Path(folder, "card.bin")), path, replace=True)
                except TapgateError:
                    continue  # Not every format holds every card.
                yield bytes([number]) + path.read_bytes()


def _policies():
    for number, (holder, key) in enumerate(places(POLICY)):
        for value in (holder[key], None, [[]], {"": {}}, 1e999):
            yield bytes([number]) + json.dumps(value).encode()


def _requests():
    for name in SERVABLE:
        fields = {field.name: _VALUES.get(field.name, 1) for field in ACTIONS[name].fields}
        for chosen in (fields, *({key: value} for key, value in fields.items())):
            yield f"{name} {json.dumps({'id': 1.5e30, **chosen})}".encode()


def seeds():
    messages = [records.encode_text("Grüße"), records.encode_uri(f"{records.TAG_URL}abc")]
    return {
        "frames": [b"\3" + d.dialect.framing.wrap(body) for d in DRIVERS for body in _BODIES[:3]],
        "replies": _BODIES,
        "dumps": list(_dumps()),
        "ndef": [*messages, *(bytes([3, len(m)]) + m + b"\xfe\0\0\0" for m in messages)],
        "policy": list(_policies()),
        "gateway_file": [
            *(yaml.dump(_GATEWAY, default_flow_style=flow).encode() for flow in (None, True)),
            b"readers:\n  a: &a {port: /dev/a}\n  b: {<<: *a, port: 'socket://[::1]:1'}\n",
        ],
        "schedules": [b"mon-fri 08:00-17:00\n2026-12-24..2026-12-26 closed", b"yearly 12-25"],
        "spreadsheet": [
            b"name,cards,groups,valid_until,max_uses\nAda,BD-32-30-63,a;b,31.12.2026,3\n",
            'id;Name;cards;valid_from;disabled\r\nb;"Zoë";1664103101;2026-01-01 08:00;no'.encode(),
            "姓名\t卡号\n张三\t04AABBAA001180\n".encode("utf-16"),
        ],
        "requests": list(_requests()),
        "link": [b"\1\0", b"\1\1" + bytes(64), b"\1\2" + bytes(64), b"\1\3" + bytes(40)],
    }
