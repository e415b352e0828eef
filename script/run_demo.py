"""What script/demo runs, once everything is installed."""

import asyncio
import signal
from collections.abc import Coroutine, Mapping
from contextlib import AsyncExitStack
from typing import Any

import typer

from mqtt_gateway import samples
from mqtt_gateway.cli.running import run, start_logging
from mqtt_gateway.console import run_console
from mqtt_gateway.demo import gateway_demo
from tapgate.simulator import simulate
from tapgate.simulator.modules.module import Module

from . import demo_house
from .hass.client import Json
from .hass.errors import HassError
from .hass.process import PASSWORD, RESTART_EXIT_CODE, USERNAME, Hass, home_assistant

_WELCOME = f"""
Home Assistant is at {{url}}
Log in as {USERNAME}, with the password {PASSWORD}. Nothing is kept after `quit` or Ctrl-C.

The doors, each with a reader of the same name:
{demo_house.ABOUT_DOORS}
  hall      a JMY504A on the gateway; asks for the key, and opens a lock over MQTT
The made-up cards:
{samples.ABOUT_CARDS}

Try `tap ada`, `tap copy` and `tap ada hall`.
"""


def main() -> None:
    """Tap made-up cards on simulated readers, in Home Assistant and on a gateway."""
    start_logging()
    # Closing the terminal must stop Home Assistant too, which has no terminal of its own.
    signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    try:
        run(_demo())
    except HassError as error:
        typer.echo(error, err=True)
        raise typer.Exit(1) from None


async def _demo() -> None:
    async with AsyncExitStack() as stack:
        readers = {
            name: await stack.enter_async_context(simulate(model))
            for name, model in demo_house.READERS.items()
        }
        typer.echo("Starting Home Assistant. The first time, it installs for a minute or more.")
        hass = await stack.enter_async_context(home_assistant(demo_house.CONFIGURATION))
        await demo_house.furnish(hass.client, readers)
        readers |= await stack.enter_async_context(gateway_demo())
        watching = asyncio.Event()
        await _until_one_ends(_watch(hass, watching), _prompt(hass, readers, watching))


async def _prompt(hass: Hass, readers: Mapping[str, Module], watching: asyncio.Event) -> None:
    await watching.wait()
    typer.echo(_WELCOME.format(url=hass.url))
    await run_console(readers, samples.sample_cards())


async def _watch(hass: Hass, watching: asyncio.Event) -> None:
    """Print what the doors do, and serve the Restart button. Fails if Home Assistant ends."""
    while True:
        async with hass.client.events() as events:
            watching.set()
            async for event in events:
                if line := _describe(event["event_type"], event["data"]):
                    typer.echo(f"  hass  {line}")
        code = await hass.exited()
        if code != RESTART_EXIT_CODE:
            raise HassError(f"Home Assistant has ended, with exit code {code}.")
        typer.echo("  hass  restarting")
        await hass.start()
        typer.echo("  hass  running again")


def _describe(kind: str, data: Json) -> str | None:
    if kind == "tapgate_access":
        verdict = f"denied ({data['reason']})" if data["reason"] else "granted"
        who = data["person"] or data["uid"] or "a command"
        return f"door {data['door']}: access {verdict} for {who}"
    if kind == "state_changed" and data["entity_id"].startswith("lock.") and data["new_state"]:
        return f"{data['entity_id']} is {data['new_state']['state']}"
    return None


async def _until_one_ends(*jobs: Coroutine[Any, Any, None]) -> None:
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


if __name__ == "__main__":
    typer.run(main)
