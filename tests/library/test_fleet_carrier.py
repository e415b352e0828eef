"""What whoever controls the broker cannot do."""

import asyncio
import random

import pytest

from tapgate.fleet.ends import GatewayEnd, HubEnd
from tapgate.fleet.pairing import code_secret, new_code
from tapgate.simulator.cards.classic import SimClassic
from tests.library.test_fleet import GRANTED, policy
from tests.support.bench import ADA, OFFICE_KEY, STRANGER
from tests.support.errors import fails


@pytest.fixture
async def hall(hub):
    hub.set_policy(policy("hall"))
    return await hub.gateway("hall")


async def replay(way):
    for frame in list(way.seen):
        way.inject(frame)
        await asyncio.sleep(0.01)


async def test_a_code_works_once_and_a_wrong_one_never(hub):
    hall = await hub.member("hall")
    await hall.membership.offer(code := new_code())
    with fails("gateway_offline", "did not accept"):
        await hub.pair(hall, new_code())
    await hub.pair(hall, code.lower().replace("-", " ").replace("o", "0"))
    with fails("gateway_offline", "did not accept"):
        await hub.pair(hall, code)
    with fails("invalid", "32 letters"):
        code_secret(code[:-1])


async def test_nothing_can_be_read_on_the_way(hub):
    hub.set_policy(policy("hall", require={"sector": 1, "key": "office"}))
    hall = await hub.gateway("hall")
    await hall.taps(SimClassic(ADA))
    heard = b"".join([*hall.up.seen, *hall.down.seen]).lower()
    for secret in (OFFICE_KEY, ADA, "staff", hub.keys["hall"]):
        assert secret.lower().encode() not in heard


@pytest.mark.parametrize("restarted", [False, True])
async def test_replays_unlock_nothing_and_roll_no_policy_back(hub, hall, restarted):
    await hub.act("unlock", door="hall/front")
    await hub.act("remove_person", person="ada")
    await asyncio.sleep(6)
    if restarted:
        await hall.restart()
    await replay(hall.down)
    assert (hall.relay.moves, hall.down.end.refused > 0) == (["release", "secure"], True)
    assert await hall.taps(SimClassic(ADA)) == ["unknown_card"]


async def test_replayed_events_and_records_count_once(hub, hall):
    await hall.taps(SimClassic(ADA))
    await replay(hall.up)
    assert (hub.outcomes, await hub.taps_logged()) == ([GRANTED], [("hall/front", GRANTED)])


async def test_a_request_altered_in_any_byte_is_refused(hub, hall):
    def every_alteration(frame):
        return [frame[:at] + bytes([frame[at] ^ 1]) + frame[at + 1 :] for at in range(len(frame))]

    hall.down.tamper = every_alteration
    with fails("gateway_offline", "did not answer"):
        await hub.act("unlock", door="hall/front")
    assert (hall.relay.moves, hall.down.end.refused > 100) == ([], True)


async def test_frames_under_another_key_or_for_another_gateway_are_refused(hub, hall):
    met = []
    for name, key in (("hall", bytes(32)), ("shed", bytes.fromhex(hub.keys["hall"]))):
        hub_end, gateway_end = hall.up.end, hall.down.end
        false_hub = HubEnd(name, key, gateway_end.receive, met.append)
        false_gateway = GatewayEnd(
            name, lambda key=key: [key], hub_end.receive, lambda *m: met.append(m)
        )
        hall.up.end, hall.down.end = false_hub, false_gateway
        running = asyncio.create_task(false_hub.run())
        await asyncio.sleep(20)
        running.cancel()
        hall.up.end, hall.down.end = hub_end, gateway_end
        assert (met, gateway_end.refused > 5, false_gateway.refused > 0) == ([], True, True)


async def test_reflected_frames_and_noise_leave_the_session_standing(hub, hall):
    peer, chance = hall.down.end.peer, random.Random(8)
    noise = [
        bytes([1, kind]) + chance.randbytes(size) for kind in range(5) for size in range(1, 90)
    ]
    for way, other in ((hall.down, hall.up), (hall.up, hall.down)):
        for frame in (b"", bytes(200_000), *noise, *[f for f in other.seen if len(f) > 2]):
            way.inject(frame)
    await hub.act("unlock", door="hall/front")
    assert (hall.relay.moves, hall.down.end.peer) == (["release"], peer)


async def test_an_unlock_that_was_held_back_is_dropped_and_a_late_event_is_only_logged(hub, hall):
    held = []
    hall.down.tamper = lambda frame: held.append(frame) or []
    unlocking = asyncio.create_task(hub.act("unlock", door="hall/front"))
    await asyncio.sleep(2.1)
    hall.mend()
    for frame in held:
        hall.down.inject(frame)
    with fails("too_late"):
        await unlocking
    held.clear()
    hall.up.tamper = lambda frame: held.append(frame) or []
    await hall.taps(SimClassic(STRANGER))
    await asyncio.sleep(2)
    hall.mend()
    for frame in held:
        hall.up.inject(frame)
    assert await hub.taps_logged() == [("hall/front", "unknown_card")]
    assert (hall.relay.moves, hub.scans, hub.door_events) == ([], [], [])


async def test_a_change_that_is_withheld_is_noticed_and_sent_again(hub, hall):
    hall.down.tamper = lambda frame: hall.mend() or []
    await hub.act("remove_person", person="ada")
    await hub.in_step()
    assert await hall.taps(SimClassic(ADA)) == ["unknown_card"]


async def test_after_unpairing_at_the_gateway_the_hubs_key_is_worthless(hub, hall):
    await hall.membership.unpair()
    await asyncio.sleep(10)
    with fails("gateway_offline"):
        await hub.act("unlock", door="hall/front")
    assert await hall.taps(SimClassic(ADA)) == ["unknown_card"]


async def test_a_large_policy_travels_in_pieces_and_a_change_of_it_in_one(hub):
    written, chance = policy("hall"), random.Random(0)
    for _ in range(4000):
        cards = [(b"\4" + chance.randbytes(6)).hex("-") for _ in range(2)]
        written["people"][chance.randbytes(16).hex()] = {"cards": cards, "groups": "staff"}
    hub.set_policy(written)
    hall = await hub.gateway("hall")
    assert len(hall.site.policy.people) == 4001
    assert 100_000 < max(map(len, hall.down.seen)) < 100_100
    hall.down.seen.clear()
    await hub.act("mark_card_lost", card=ADA)
    await hub.in_step()
    assert sum(map(len, hall.down.seen)) < 2000
