"""The code that pairs a gateway once, and the key that takes its place."""

import asyncio
import base64
import json
import re
import secrets
import textwrap
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from ..errors import UsageError
from ..files import BadFile, read_bytes, replace_file
from ..tasks import Tasks
from .ends import HubEnd
from .errors import GatewayOffline
from .peer import Peer, Send

FORMAT_VERSION = 1
_CODE_BYTES, _KEY_BYTES = 20, 32
_ANSWER_SECONDS = 6.0


class BadCode(UsageError):
    template = "A pairing code has 32 letters and digits, as `tapgate pair` prints it."


class CodeNotAccepted(GatewayOffline):
    template = (
        "Gateway {gateway} did not accept the code. Check that it is running and connected, and "
        "that this is the last code that `tapgate pair` printed."
    )


def new_code() -> str:
    return "-".join(textwrap.wrap(base64.b32encode(secrets.token_bytes(_CODE_BYTES)).decode(), 4))


def code_secret(typed: str) -> bytes:
    """The alphabet has no 0, 1 or 8, so those are the letters that they resemble."""
    letters = re.sub(r"[\s-]", "", typed).upper().translate(str.maketrans("018", "OIB"))
    if not re.fullmatch("[A-Z2-7]{32}", letters):
        raise BadCode
    return base64.b32decode(letters)


@dataclass(frozen=True, repr=False)
class Pairing:
    """A gateway's side. An `offered` key becomes the `key` when the hub first uses it.

    So a hub that fails half-way leaves the gateway as it was, and the code still good.
    """

    code: str | None = None
    offered: str | None = None
    key: str | None = None

    @property
    def secrets(self) -> list[bytes]:
        keys = [bytes.fromhex(key) for key in (self.key, self.offered) if key]
        return [*keys, code_secret(self.code)] if self.code else keys

    @classmethod
    def load(cls, path: Path) -> Self:
        """Blocks. Raises `BadFile`."""
        if not path.exists():
            return cls()
        try:
            stored = json.loads(read_bytes(path, 10_000))
            if stored.pop("version") == FORMAT_VERSION:
                pairing = cls(**stored)
                pairing.secrets  # noqa: B018 (it raises if one is garbled)
                return pairing
        except (ValueError, LookupError, TypeError, AttributeError, BadCode):
            pass
        raise BadFile(path=path, problem="damaged, or from a newer Tapgate; run tapgate unpair")

    def save(self, path: Path) -> None:
        content = json.dumps({"version": FORMAT_VERSION, **asdict(self)})
        replace_file(path, content.encode(), private=True)


class Suitor:
    """The hub's side. Give `end` the frames that come from the gateway while `pair` runs."""

    def __init__(self, gateway: str, code: str, send: Send) -> None:
        self._gateway = gateway
        self._peers: asyncio.Queue[Peer] = asyncio.Queue()
        self.end = HubEnd(gateway, code_secret(code), send, self._peers.put_nowait)

    async def pair(self) -> str:
        """Return the new key."""
        key, running = secrets.token_hex(_KEY_BYTES), Tasks()
        running.start(self.end.run())
        try:
            async with asyncio.timeout(_ANSWER_SECONDS):
                await (await self._peers.get()).ask("pair", key=key)
        except TimeoutError:
            raise CodeNotAccepted(gateway=self._gateway) from None
        finally:
            await running.finish()
        return key
