"""Each target feeds bytes to one parser. Only a refusal in Tapgate's own words may come out."""

import asyncio
import json
import tempfile
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from mqtt_gateway.broker_settings import SERVABLE
from mqtt_gateway.config import load_config
from mqtt_gateway.requests import _parse as parse_request
from mqtt_gateway.wiring import Wiring
from tapgate import schema
from tapgate.access.decision import Tap, decide
from tapgate.access.people import parse_people
from tapgate.access.policy_schema import parse_policy
from tapgate.access.schedules import Holidays, Schedule, parse_spans
from tapgate.access.spreadsheet.reading import read_people
from tapgate.actions import ACTIONS
from tapgate.actions.action import Call, Channel
from tapgate.cards.keys import Keyring
from tapgate.cards.ndef import records, tlv
from tapgate.cards.ndef.area import Area
from tapgate.dumps.files import SUFFIXES, load_dump, save_dump
from tapgate.errors import TapgateError
from tapgate.fleet.ends import GatewayEnd, HubEnd
from tapgate.protocols import wiegand
from tapgate.protocols.command import Request
from tapgate.protocols.framing import Decoder
from tapgate.readers.config import ReaderConfig
from tapgate.readers.line import Line
from tapgate.readers.models import MODELS
from tests.support.virtual_time import VirtualTimeLoop

POLICY = {
    "doors": {
        "front": {
            "reader": "front",
            "exit_reader": ["back"],
            "unlock_seconds": 5,
            "passback_minutes": 10,
            "lock": {"mqtt": {"topic": "a/b", "unlock": "UNLOCK", "lock": "LOCK"}},
            "contact": {"gpio": {"chip": 0, "line": 4}},
            "require": {"sector": 1, "key": "office", "key_type": "A"},
        },
        "shed": {"reader": "back", "lock": {"pulse": "back"}},
    },
    "people": {
        "ada": {
            "name": "Ada",
            "cards": ["BD-32-30-63", "1664103102", "W26-018-13398"],
            "groups": ["family"],
            "valid_from": "2026-01-01 08:00+01:00",
            "valid_until": "2026-12-31",
            "max_uses": 10,
        }
    },
    "schedules": {"nights": ["fri-sat 22:00-06:00", "2026-12-24..2026-12-26 closed"]},
    "holidays": ["yearly 12-25", "2026-04-03"],
    "rules": [{"groups": ["family"], "doors": ["front", "shed"], "schedule": "nights"}],
    "audit": {"keep_days": 30},
}
KEYS = {"office": "7C19E04BD2A6"}
_NOW = datetime(2026, 12, 21, 12, tzinfo=UTC)
DRIVERS = [cls(Line("none"), ReaderConfig("none")) for cls in MODELS.values()]


@cache
def _folder():
    return tempfile.TemporaryDirectory(prefix="tapgate-fuzz-")


@cache
def _loop():
    return VirtualTimeLoop()


@cache
def _site():
    site = Wiring().site()
    site.doors.policy = parse_policy(POLICY, Keyring.parse(KEYS), site.hardware)
    return site


def frames(data):
    """However the input is split, the same frames come out, and each survives being sent again."""
    cut, data = data[0] if data else 0, data[1:]
    for framing in {wiegand.BIT_LINES, *(driver.dialect.framing for driver in DRIVERS)}:
        whole, split = Decoder(framing), Decoder(framing)
        bodies = whole.feed(data)
        assert split.feed(data[:cut]) + split.feed(data[cut:]) == bodies
        for body in bodies + whole.line_is_quiet():
            assert Decoder(framing).feed(framing.wrap(body)) == [body]


def replies(body):
    """As the reply to each command of each model. ValueError means that it is not the reply."""
    with suppress(ValueError):
        wiegand.card(body).describe()
    for driver in DRIVERS if body else ():
        for command in driver.commands:
            with suppress(ValueError, TapgateError):
                command.reply(driver.dialect.reply_data(Request(command, b""), body))


def dumps(data):
    """The first byte picks the format. What loads can be saved and loaded again."""
    path = Path(_folder().name, f"dump{SUFFIXES[sum(data[:1]) % len(SUFFIXES)]}")
    path.write_bytes(data[1:])
    try:
        save_dump(dump := load_dump(path), path, replace=True)
    except TapgateError:
        return
    assert len(load_dump(path).rows) == len(dump.rows)


class _Pages(Area):
    unit_size = 4

    def __init__(self, data):
        super().__init__(len(data) // 4)
        self._data = data

    async def _fetch(self, first, last):
        return self._data[first * 4 : first * 4 + 4]

    async def store(self, unit, data):
        raise AssertionError("reading writes nothing")

    check_writable = store


def ndef(data):
    with suppress(TapgateError):
        json.dumps(records.decode(data), ensure_ascii=False).encode()
    with suppress(TapgateError, StopIteration):
        tlv.read_message(_Pages(data[:1024])).send(None)


def _decide_for_everyone(policy):
    for door in policy.doors.values():
        for uid in policy.holders:
            decide(policy, _site().usage, Tap(door, uid, _NOW, True, False))


def places(value):
    """Each mapping or list in a value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def policy(data):
    """The first byte picks a place in a good policy. The rest goes there, as JSON or as text."""
    written = json.loads(json.dumps(POLICY))
    found = list(places(written))
    holder, key = found[sum(data[:1]) % len(found)]
    try:
        holder[key] = json.loads(data[1:])
    except (ValueError, RecursionError):
        holder[key] = data[1:].decode(errors="surrogateescape")
    try:
        parsed = parse_policy(written, Keyring.parse(KEYS), _site().hardware)
    except TapgateError:
        return
    _decide_for_everyone(parsed)


def gateway_file(data):
    if b"!" in data:
        return  # A tag could make the parser read any file on this computer.
    with suppress(TapgateError):
        path = Path(_folder().name, "gateway.yaml")
        _decide_for_everyone(load_config(path, lambda _: data).policy)


def schedules(data):
    lines = data.decode(errors="surrogateescape").split("\n")
    with suppress(TapgateError):
        schema.validate(Holidays.parse, lines)
    with suppress(TapgateError):
        Schedule("fuzzed", schema.validate(parse_spans, lines)).covers(_NOW)


def spreadsheet(data):
    """What is imported is fit for a policy."""
    try:
        people = read_people(data)
    except TapgateError:
        return
    parse_people(people)


def requests(data):
    """An action's name, a space and the payload. The id must be fit to go into the response."""
    name, _, payload = data.partition(b" ")
    with suppress(TapgateError):
        fields = parse_request(payload)
        json.dumps(fields.pop("id", None), allow_nan=False)
        if (name := name.decode(errors="replace")) in SERVABLE:
            ACTIONS[name].parse(Call(_site(), Channel.MQTT, "fuzz"), fields)


def link(data):
    """A stranger's frames neither end a session nor start one."""

    async def run():
        secret, peers, loop = bytes(32), [], asyncio.get_running_loop()

        def met(peer, *_):
            peers.append(peer)
            peer.tell("hello", None)

        hub = HubEnd("hall", secret, lambda frame: loop.call_soon(gateway.receive, frame), met)
        gateway = GatewayEnd(
            "hall", lambda: [secret], lambda frame: loop.call_soon(hub.receive, frame), met
        )
        gateway.call()
        await asyncio.sleep(0.01)
        for end in (hub, gateway):
            end.receive(data[:2] + end.peer.session.id + data[2:])
            end.receive(data)
        assert (len(peers), hub.is_up, gateway.is_up) == (2, True, True)
        for end in (hub, gateway):
            end.closed = True
            end.drop()
        await asyncio.sleep(0.01)

    _loop().run_until_complete(run())


TARGETS = {
    target.__name__: target
    for target in (
        *(frames, replies, dumps, ndef, policy),
        *(gateway_file, schedules, spreadsheet, requests, link),
    )
}
