"""A prompt at which a person presents cards to simulated readers."""

import asyncio
import os
import threading
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress

from tapgate import schema
from tapgate.cards.identity import Uid
from tapgate.errors import TapgateError
from tapgate.simulator.cards.card import SimCard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.modules.module import Module

_HELP = """\
  tap CARD [READER]     hold a card to a reader, and take it away
  put CARD [READER]     leave a card lying on it
  lift [READER]         take every card away
  fault NAME [READER]   switch a fault on or off: silent, noise, split or misses
  unplug [READER]       pull the cable; `plug` puts it back
  dip [READER]          cut the power for a moment
  help, quit
A CARD is one of {cards}, or any UID for a blank MIFARE Classic card.
A READER is one of {readers}; the first is the default."""


async def run_console(readers: Mapping[str, Module], cards: Mapping[str, SimCard]) -> bool:
    """Serve standard input. Returns True after `quit`, and False at the end of the input."""
    console = _Console(readers, cards)
    console.help()
    async for line in _input_lines():
        words = line.split()
        if words[:1] in (["quit"], ["exit"]):
            return True
        try:
            if words:
                await console.obey(words[0].lower(), words[1:])
        except (ValueError, TapgateError) as error:
            print(f"  {error}", flush=True)
    return False


class _Console:
    def __init__(self, readers: Mapping[str, Module], cards: Mapping[str, SimCard]) -> None:
        self._readers = readers
        self._cards = dict(cards)
        self._help = _HELP.format(cards=", ".join(cards), readers=", ".join(readers))

    def help(self) -> None:
        print(self._help, flush=True)

    async def obey(self, verb: str, words: list[str]) -> None:
        match verb, words:
            case "tap", [card, *reader]:
                await self._reader(reader).tap(self._card(card))
            case "put", [card, *reader]:
                self._reader(reader).present(self._card(card))
            case "lift", reader:
                self._reader(reader).remove()
            case "fault", [name, *reader]:
                self._switch(name, self._reader(reader))
            case "unplug", reader:
                await self._reader(reader).wire.unplug()
            case "plug", reader:
                await self._reader(reader).wire.plug_in()
            case "dip", reader:
                self._reader(reader).power_cycle()
            case _:
                self.help()

    def _reader(self, words: list[str]) -> Module:
        return schema.member(self._readers, "reader")(" ".join(words) or next(iter(self._readers)))

    def _card(self, name: str) -> SimCard:
        if name in self._cards:
            return self._cards[name]
        try:
            uid = Uid.parse(name)
        except ValueError:
            raise ValueError(
                f"{name} is no card or UID; {schema.one_of(self._cards, name)}"
            ) from None
        # Kept, so that what is written to it is there at the next tap.
        return self._cards.setdefault(str(uid), SimClassic(uid))

    def _switch(self, name: str, module: Module) -> None:
        name = schema.choice(("silent", "noise", "split", "misses"))(name)
        owner, flag = (
            (module.field, "misses_every_second_request")
            if name == "misses"
            else (module.faults, name)
        )
        setattr(owner, flag, on := not getattr(owner, flag))
        print(f"  {name} is {'on' if on else 'off'}", flush=True)


async def _input_lines() -> AsyncIterator[str]:
    loop = asyncio.get_running_loop()
    lines: asyncio.Queue[bytes | None] = asyncio.Queue()

    def read() -> None:
        # Unbuffered, since a thread that waits inside sys.stdin breaks the interpreter's exit.
        with suppress(RuntimeError):  # The loop has ended.
            with suppress(OSError), os.fdopen(0, "rb", buffering=0, closefd=False) as stdin:
                for line in stdin:
                    loop.call_soon_threadsafe(lines.put_nowait, line)
            loop.call_soon_threadsafe(lines.put_nowait, None)

    threading.Thread(target=read, daemon=True).start()
    while (line := await lines.get()) is not None:
        yield line.decode(errors="replace")
