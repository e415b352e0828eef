"""The faults. Each takes a stint, and goes on until the stint's round of taps is over."""

import asyncio
import os
import shutil
from pathlib import Path

from tapgate.protocols.framing import Decoder
from tests.support.house import full_disk


def _device(wire):
    return Path(wire.port).readlink()


async def clean(stint):
    """Nothing goes wrong here in this round."""


async def noise(stint):
    stint.module.faults.noise = True


async def split_replies(stint):
    stint.module.faults.split = True


async def late_replies(stint):
    """Both within the deadline for a reply and past it."""
    chance = stint.chance
    stint.module.faults.delay = lambda _: chance.uniform(0, 1) if chance.random() < 0.03 else 0


async def lost_replies(stint):
    stint.module.faults.lose_reply = lambda _: stint.chance.random() < 0.03


async def garbled_replies(stint):
    """Far more than one in 256 keep a good checksum, but never the first that a gateway hears."""
    chance, framing = stint.chance, stint.module.framing
    warned = None

    def changed(data):
        data = bytearray(data)
        for place in chance.sample(range(len(data)), min(2, len(data))):
            data[place] ^= chance.randint(1, 255)
        return bytes(data)

    def garble(frame):
        nonlocal warned
        if warned is stint.reader and chance.random() < 0.05:
            stint.witness.counts["corrupt replies with a good checksum"] += 1
            return framing.wrap(changed(Decoder(framing).feed(frame)[0]))
        if chance.random() < 0.02 or (warned is not stint.reader and stint.reader.online):
            bad = changed(frame)
            if not Decoder(framing).feed(bad):
                warned = stint.reader if stint.reader.online else warned
                return bad
        return frame

    stint.module.faults.garble = garble


async def power_dips(stint):
    module, chance = stint.module, stint.chance
    async for _ in stint.moments(2):
        # Only some models have these. Tapgate cannot rely on what it stored earlier.
        module.search_at_power_on = chance.random() < 0.5
        module.push_at_power_on = stint.model == "jmy504a" and chance.random() < 0.5
        module.faults.silent = True
        await asyncio.sleep(chance.choice([0, 0, 0.05, 2.5]))
        module.power_cycle()
        module.faults.silent = False


async def vanishing_port(stint):
    wire = stint.module.wire
    async for _ in stint.moments(4):
        old = _device(wire)
        await wire.unplug()
        await asyncio.sleep(stint.chance.uniform(0, 0.7))
        # Another device takes the old number, if it is free by now.
        squatter = os.openpty()
        stint.module.power_cycle()
        await wire.plug_in()
        stint.witness.counts["ports back under another number"] += _device(wire) != old
        for end in squatter:
            os.close(end)


async def weak_field(stint):
    stint.module.field.misses_every_second_request = True


async def broker_outage(stint):
    """The hub and the lock are both behind the broker."""
    async for _ in stint.moments(4):
        stint.gateway.cut()
        stint.witness.relay.reachable = False
        await stint.lasts(4)
        stint.gateway.mend()
        stint.witness.relay.reachable = True


async def disk_full(stint):
    stint.witness.disk_works = False
    with full_disk():
        await stint.round_over.wait()
    stint.witness.disk_works = True


async def clock_jumps(stint):
    """To where the expired card was still valid, and the future one already is."""
    machine = stint.gateway.machine
    machine.synced = False
    async for _ in stint.moments(2):
        machine.set(stint.chance.choice(["1970-01-02", "2026-01-15", "2031-06-01"]))
    machine.set("2026-12-21 12:00")
    machine.synced = True


async def hub_restart(stint):
    await stint.lasts(2)
    await stint.hub.restart()


async def kill_while_unlocked(stint):
    """Nothing that the dying gateway does reaches the disk, the lock or the hub."""
    gateway, relay = stint.gateway, stint.witness.relay
    await stint.lasts(2)
    while not relay.released and await stint.lasts(0.02):
        pass
    stint.witness.counts["kills with the door unlocked"] += relay.released
    folder = gateway.database.parent
    as_left = shutil.copytree(folder, folder.with_name("as-left"))
    gateway.cut()
    relay.reachable = False
    await gateway.membership.stop()
    await gateway.site.stop()
    stint.witness.gateway_died()
    shutil.rmtree(folder)
    as_left.rename(folder)
    gateway.mend()
    relay.reachable = True
    await gateway.start()


# A round has one fault from each of these at the same time.
LINE = (clean, noise, split_replies, late_replies, lost_replies, garbled_replies)
MODULE = (clean, power_dips, vanishing_port, weak_field)
SURROUNDINGS = (clean, broker_outage, disk_full, clock_jumps)
RESTARTS = (hub_restart, kill_while_unlocked)
