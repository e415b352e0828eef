"""What all websocket commands share: the admin check, validation, errors and cancelling."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import async_response, require_admin
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from ..errors import translated_errors
from ..hub import HUB, Hub
from ..lib.tapgate import schema
from ..lib.tapgate.actions.action import Call, Channel, Result
from ..lib.tapgate.errors import TapgateError
from ..lib.tapgate.schema import Check

# Home Assistant would log a message that fails its own schema, with any key that is in it.
_UNCHECKED = probatio.Schema({}, extra=probatio.ALLOW_EXTRA)


@dataclass(frozen=True)
class Request:
    hass: HomeAssistant
    connection: ActiveConnection
    id: int

    @property
    def hub(self) -> Hub:
        return self.hass.data[HUB]

    @property
    def call(self) -> Call:
        return Call(self.hub.site, Channel.PANEL, f"user:{self.connection.user.id}")

    async def while_wanted(self, work: Awaitable[Result]) -> Result:
        """Cancel the work if the client unsubscribes from this request, or disconnects."""
        task = asyncio.ensure_future(work)
        self.connection.subscriptions[self.id] = task.cancel
        try:
            return await task
        finally:
            self.connection.subscriptions.pop(self.id, None)


@dataclass(frozen=True)
class Command:
    """`tapgate/<name>`. The handler takes the request, then the checked fields by name."""

    name: str
    handler: Callable[..., Awaitable[Result]]
    required: Mapping[str, Check[Any]] = field(default_factory=dict)
    optional: Mapping[str, Check[Any]] = field(default_factory=dict)

    def register(self, hass: HomeAssistant) -> None:
        handler = require_admin(async_response(self._serve))
        websocket_api.async_register_command(hass, f"{DOMAIN}/{self.name}", handler, _UNCHECKED)

    async def _serve(
        self, hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]
    ) -> None:
        request = Request(hass, connection, message["id"])
        given = {name: value for name, value in message.items() if name not in ("id", "type")}
        try:
            with translated_errors():
                fields = schema.validate(schema.section(self.required, self.optional), given)
                result = await self.handler(request, **fields)
        except asyncio.CancelledError:
            connection.send_error(request.id, "cancelled", "Cancelled.")
            raise
        except HomeAssistantError as error:
            # Answered here, since Home Assistant would log each slip in a form as an error.
            cause = error.__cause__
            connection.send_error(
                request.id,
                cause.code if isinstance(cause, TapgateError) else "refused",
                str(error),
                error.translation_key,
                error.translation_domain,
                error.translation_placeholders,
            )
        else:
            connection.send_result(request.id, result)


def mapping(raw: object) -> Mapping[str, Any]:
    if not isinstance(raw, Mapping):
        raise ValueError("expected a mapping")
    return raw
