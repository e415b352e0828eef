"""A paired gateway that tells nonsense, or speaks of what is not its own."""

import asyncio
import json

import pytest

from tapgate.fleet import errors, reports
from tapgate.fleet.remote_reader import describe
from tapgate.readers.models import parse_reader
from tapgate.readers.reader import Reader
from tapgate.simulator.cards.classic import SimClassic
from tests.library.test_fleet import BEN, BOTH_WAYS, GRANTED, policy
from tests.support.bench import ADA

TIME = "2026-12-21T11:00:00+01:00"
NONSENSE = [None, True, -1, 1e300, 2**70, "", "\ud800", [], [[]], [1, 2], {}, {"a": {}}]
ISSUED = {"format": 1, "kind": "classic", "key_version": 1, "sector": 1, "serial": 1, "counter": 1}


@pytest.fixture
async def hall(hub):
    written = policy("hall", ada={"max_uses": 9}, exit_reader="hall/out")
    hub.set_policy(written)
    return await hub.gateway("hall", BOTH_WAYS)


def spoilt(good):
    """The value with each of its parts in turn replaced by each kind of nonsense."""
    yield from NONSENSE
    if isinstance(good, dict):
        yield from ({**good, key: bad} for key in good for bad in spoilt(good[key]))
    elif isinstance(good, list):
        for at, item in enumerate(good):
            yield from ([*good[:at], bad, *good[at + 1 :]] for bad in spoilt(item))


async def test_nonsense_in_any_place_harms_nothing(hub, hall):
    peer, gateway = hall.down.end.peer, hub.fleet.gateways["hall"]
    state = json.loads(json.dumps(gateway.state))
    mark = {"epoch": 0, "blocked": False, "issued": ISSUED}
    for name, good in (
        ("state", {key: state[key] for key in ("reader/in", "door/front", "problems", "health")}),
        ("scan", ["out", ["card", "04000000", "iso14443a", 4, 8]]),
        ("door", {"event_type": GRANTED, "door": "front", "uid": ADA, "time": TIME}),
        ("tallies", [["uses", "ada", [0, {"x": [0, 0]}]]]),
        ("tallies", [["presence", "ada", {"inside": [1, None]}], ["card", ADA, mark]]),
    ):
        for bad in spoilt(good):
            peer.tell(name, bad)
            await asyncio.sleep(0)
            await asyncio.sleep(0)
            shown = [await hub.act("get_status"), hub.scans[-1:], hub.door_events[-1:]]
            json.dumps([shown, gateway.state], ensure_ascii=False, allow_nan=False).encode()
    assert (gateway.online, gateway.end.refused > 50) == (True, True)
    assert (await hub.act("decide", door="hall/front", card=ADA))["person"] == "ada"
    await hub.act("revoke_card", card=ADA)
    await hub.restart()
    assert hub.site.vault.is_readable


async def test_a_gateway_has_no_say_about_other_people_and_areas(hub, hall):
    entered = [1e9, 1e9]
    hall.down.end.peer.tell(
        "tallies",
        [
            ["uses", "ben", [0, {"x": [5, 0]}]],
            ["card", BEN, {"epoch": 0, "blocked": True, "issued": ISSUED}],
            ["presence", "ben", {"inside": entered, "lab": entered}],
            ["uses", "ada", [0, {"x": [5, 0]}]],
        ],
    )
    for door in ("", "../own", "own"):
        hall.down.end.peer.tell("door", {"event_type": GRANTED, "door": door, "time": TIME})
    await asyncio.sleep(0.1)
    usage = hub.site.usage
    assert (usage.uses("ada"), usage.uses("ben"), hub.problems, hub.door_events) == (5, 0, [], [])
    assert (usage.inside("inside"), usage.inside("lab")) == (["ben"], [])


async def test_a_record_that_makes_no_sense_holds_up_none_after_it(hub, hall):
    peer, good = hall.down.end.peer, {"event_type": "x", "person": "ada", "uid": ADA, "time": TIME}
    told = [{**bad, "seq": n} for n, bad in enumerate(spoilt(good)) if isinstance(bad, dict)]
    batches, genuine = [{"log": "other", "records": told, "last": 0}], peer.answers["records"]

    async def records(cursor):
        return batches.pop() if batches else await genuine(cursor)

    peer.answers["records"] = records
    assert await hall.taps(SimClassic(ADA), SimClassic(ADA)) == [GRANTED] * 2
    assert await hub.taps_logged() == [("hall/front", GRANTED)] * 2
    notes = (await hub.act("get_log", event_type="record_unreadable"))["records"]
    assert (len(notes) > 30, hub.problems) == (True, [])


@pytest.mark.parametrize(
    "settings",
    [{"port": "/dev/x"}, {"port": "/dev/x", "model": "mut100", "scan_mode": "push", "beep": True}],
)
async def test_a_readers_settings_travel_but_no_port_or_id_does(settings):
    told = json.loads(json.dumps(describe(Reader("in", parse_reader(settings)))))
    foreign = {**told, "config": {**told["config"], "id": "front", "port": "/dev/other"}}
    assert reports.part("reader/in", foreign)["config"] == told["config"]
    assert reports.part("reader/../in", told) is None


def test_any_error_that_a_gateway_reports_can_be_shown():
    for packed in spoilt(["Invalid", {"place": "a", "problem": "b"}, "a: b"]):
        error = errors.unpack(packed)
        assert json.dumps([str(error), error.details], ensure_ascii=False).encode()
    assert errors.unpack(["Invalid", {"place": "a", "problem": "b"}, ""]).problem == "b"
