"""Relays and inputs on GPIO lines, with a stand-in for the kernel's side of gpiod."""

import asyncio
import errno
import sys
from contextlib import asynccontextmanager

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.access.locks import LockFailed
from tests.support.devices import GpioLines, device_threads
from tests.support.gateway import edit, errors_of, logged
from tests.support.waiting import until

RELAY, CONTACT, BUTTON = 17, 22, 23


@pytest.fixture
async def chip(monkeypatch):
    chip = GpioLines(monkeypatch)
    monkeypatch.setattr("tapgate.access.gpio._RETRY_SECONDS", 0.05)
    await chip.plug_in()
    yield chip
    assert not chip.handles
    await until(lambda: not device_threads())


@pytest.fixture
def gateway(tmp_path, chip):
    @asynccontextmanager
    async def gateway(*options, lock=f"gpio: {{chip: 0, line: {RELAY}}}", seconds=0.1):
        door = ", ".join((f"lock: {{{lock}}}", f"unlock_seconds: {seconds}", *options))
        path = tmp_path / "gateway.yaml"
        path.write_text(f"state_dir: state\nreaders: {{}}\ndoors:\n  front: {{{door}}}\n")
        async with run_gateway(load_config(path)) as running:
            yield running, running.site.doors.running["front"]

    return gateway


def wired(name, line, invert=False):
    return f"{name}: {{gpio: {{chip: 0, line: {line}}}, invert: {invert}}}"


@pytest.mark.parametrize(("invert", "levels"), [(False, [0, 1, 0]), (True, [1, 0, 1])])
async def test_a_relay_rests_from_the_start_and_is_locked_at_a_stop(chip, gateway, invert, levels):
    lock = f"gpio: {{chip: 0, line: {RELAY}}}, invert: {invert}"
    async with gateway(lock=lock, seconds=600) as (_, door):
        await until(lambda: chip.driven[RELAY] == levels[:1])
        await door.unlock("test")
        assert chip.driven[RELAY] == levels[:2]
    assert chip.driven[RELAY] == levels


async def test_a_button_and_a_contact(chip, gateway):
    chip.switch(CONTACT, closed=True)
    inputs = wired("contact", CONTACT), wired("exit_button", BUTTON, invert=True)
    async with gateway(*inputs, seconds=600) as (running, door):
        await until(lambda: door.status.open is False)
        await asyncio.sleep(0.1)
        assert chip.driven[RELAY] == [0]
        # Shorter than a turn of the event loop.
        chip.switch(BUTTON, closed=True)
        chip.switch(BUTTON, closed=False)
        await until(lambda: chip.driven[RELAY] == [0, 1])
        chip.switch(CONTACT, closed=False)
        await until(lambda: door.status.open)
        chip.switch(CONTACT, closed=True)
        await until(lambda: chip.driven[RELAY] == [0, 1, 0])
        assert len(await logged(running.site, "door_opened")) == 1
        assert await logged(running.site, "door_forced") == []


async def test_the_rise_of_a_pull_up_is_no_press_and_no_forced_door(chip, gateway):
    inputs = wired("contact", CONTACT), wired("exit_button", BUTTON), wired("emergency_release", 24)
    async with gateway(*inputs) as (running, door):
        await until(lambda: door.status.open)
        await asyncio.sleep(0.2)
        assert chip.driven[RELAY] == [0]
        assert await logged(running.site, "door_forced") == []


async def test_a_lost_chip_is_unknown_and_is_claimed_again(chip, gateway):
    chip.switch(CONTACT, closed=True)
    async with gateway(wired("contact", CONTACT)) as (running, door):
        await until(lambda: door.status.open is False)
        await chip.unplug()
        await until(lambda: door.status.open is None)
        assert errors_of(running.site) == ["gpio_unusable"]
        with pytest.raises(LockFailed, match="line 17 of GPIO chip 0: there is no such chip"):
            await door.unlock("test")
        await chip.plug_in()
        await until(lambda: door.status.open is False)
        await until(lambda: not errors_of(running.site))
        assert chip.driven[RELAY] == [0, 0]
        await door.unlock("test")
        await until(lambda: chip.driven[RELAY] == [0, 0, 1, 0])
        assert [r["reason"] for r in await logged(running.site, "access_denied")] == ["lock_failed"]


async def test_a_reload_keeps_the_lines_and_lets_go_of_an_input_that_is_gone(chip, gateway):
    contact = wired("contact", CONTACT)
    async with gateway(contact, wired("exit_button", BUTTON)) as (running, _):
        await until(lambda: len(chip.handles) == 3)
        kept = {handle for handle in chip.handles if handle.line != CONTACT}
        edit(running.file.config.path, contact, "name: Front")
        await running.file.catch_up()
        await until(lambda: chip.handles == kept)
    assert chip.driven[RELAY] == [0]


@pytest.mark.parametrize(
    ("line", "refusal", "words"),
    [
        (99, None, "has no such line"),
        (RELAY, errno.EACCES, "add this user to the group"),
        (RELAY, errno.EBUSY, "in use"),
        (RELAY, ImportError, "gpio extra"),
    ],
)
async def test_a_line_that_cannot_be_used_says_why(
    chip, gateway, monkeypatch, line, refusal, words
):
    if refusal is ImportError:
        monkeypatch.setitem(sys.modules, "gpiod", None)
    else:
        chip.refusal = refusal
    async with gateway(lock=f"gpio: {{chip: 0, line: {line}}}") as (running, door):
        await until(lambda: errors_of(running.site) == ["gpio_unusable"])
        assert any(words in str(problem) for problem in running.site.problems.current.values())
        with pytest.raises(LockFailed, match=words):
            await door.unlock("test")


async def test_mending_a_mistyped_line_in_the_file_ends_its_problem(chip, gateway):
    async with gateway(wired("contact", 98), lock="gpio: {chip: 0, line: 99}") as (running, _):
        await until(lambda: errors_of(running.site) == ["gpio_unusable"] * 2)
        edit(running.file.config.path, "line: 98", f"line: {CONTACT}")
        edit(running.file.config.path, "line: 99", f"line: {RELAY}")
        await running.file.catch_up()
        await until(lambda: not errors_of(running.site))
    assert chip.driven[RELAY] == [0]
