"""One value in Home Assistant's storage."""

import math
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from .const import DOMAIN
from .lib.tapgate.access.database import StorageFailed

_VERSION = 1


class PrivateStore(Store[dict[str, Any]]):
    def __init__(self, hass: HomeAssistant, name: str) -> None:
        super().__init__(
            hass,
            _VERSION,
            f"{DOMAIN}.{name}",
            private=True,
            atomic_writes=True,
            serialize_in_event_loop=False,
        )

    async def save_or_raise(self, data: dict[str, Any]) -> None:
        """A `Store` only logs a failed write, and a restart would then bring back a lost card."""
        await self.async_save(data)
        if await self.async_load() != data:
            raise StorageFailed(path=self.path, cause="it could not be written; see the log")


def as_stored(value: Any) -> Any:
    """What YAML gave, as it will come back from JSON, so that it means the same after a restart."""
    if isinstance(value, Mapping):
        return {_as_key(key): as_stored(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_stored(item) for item in value]
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value


def _as_key(key: object) -> object:
    # What YAML made of `on` or `null` is left for the library to refuse.
    return key if key is None or isinstance(key, bool) else str(key)
