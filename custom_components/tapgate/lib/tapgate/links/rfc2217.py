"""serialx's RFC 2217 client, made to work with Debian 12's ser2net."""

from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport
from serialx.platforms.serial_rfc2217.types import (
    Rfc2217Command,
    SetLinestateMaskCmd,
    SetModemstateMaskCmd,
)


class Rfc2217Transport(RFC2217SerialTransport):
    async def _send_and_wait(self, cmd: Rfc2217Command) -> Rfc2217Command:
        # ser2net 4.3 does not acknowledge these, and serialx would wait until it times out.
        # They subscribe to the states of pins, which no reader uses.
        if isinstance(cmd, SetModemstateMaskCmd | SetLinestateMaskCmd):
            return cmd
        return await super()._send_and_wait(cmd)
