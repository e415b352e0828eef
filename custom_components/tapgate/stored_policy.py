"""The policy and the named keys: keeping them, and changing them one request at a time."""

import asyncio
import logging
from collections.abc import Callable, Collection, Coroutine, Mapping
from functools import partial
from typing import Any, TypeVar

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .entries import reader_configs
from .errors import refusal
from .lib.tapgate import schema
from .lib.tapgate.access.keeper import Written
from .lib.tapgate.access.policy import Policy
from .lib.tapgate.access.policy_schema import check_readers, parse_policy, reader_uses
from .lib.tapgate.cards.keys import Key, Keyring
from .lib.tapgate.cards.radio import Capability
from .lib.tapgate.errors import Invalid, TapgateError
from .lib.tapgate.events import Broadcast
from .lib.tapgate.limits import check_size
from .lib.tapgate.readers.models import capabilities_of
from .lib.tapgate.site import Site
from .revisions import people_check
from .storage import PrivateStore, as_stored
from .tag_readers import check_tag_readers

_LOGGER = logging.getLogger(__name__)

T = TypeVar("T")

_UNREADABLE = "unreadable_policy"
_ISSUE = "ha_unreadable_policy"
# In the journal's state: the readers that the last good policy named. Its presence also tells a
# new site from one whose damaged file Home Assistant has moved aside.
_LAST_GOOD, _READERS = "last_good_policy", "readers"


class StoredPolicy:
    """`policy` is None while what is stored cannot be read."""

    def __init__(self, hass: HomeAssistant, site: Site) -> None:
        self.policy: Policy | None = None
        self.keyring = Keyring()
        self.changed: Broadcast[None] = Broadcast()
        self._hass = hass
        self._site = site
        self._policy_store = PrivateStore(hass, "policy")
        self._key_store = PrivateStore(hass, "keys")
        self._written: dict[str, Any] | None = None
        self._keys: dict[str, str] = {}
        self._changing = asyncio.Lock()

    @property
    def key_names(self) -> list[str]:
        return sorted(self._keys)

    @property
    def secret_keys(self) -> Mapping[str, str]:
        return self._keys

    @property
    def written(self) -> Mapping[str, Any]:
        """It is replaced by each change, and never altered."""
        return self._written or {}

    async def as_written(self) -> Any:
        """A copy of the policy, also of one that cannot be read, so that it can be mended."""
        return await self._hass.async_add_executor_job(as_stored, self.written)

    async def load(self) -> None:
        self._written = await self._policy_store.async_load()
        self._keys = await self._key_store.async_load() or {}
        await self._read_stored()

    async def replace(self, typed: object, by: str) -> Policy:
        """Raises `Invalid` or `StorageFailed`, and then nothing has changed."""
        return await self._in_turn(partial(self._replace, typed, by))

    async def people(self) -> Written:
        return self.written.get("people") or {}

    async def edit_people(self, edit: Callable[[Written], Written], by: str) -> None:
        check = people_check()

        def change(written: Mapping[str, Any]) -> Mapping[str, Any]:
            check(people := written.get("people") or {})
            return {**written, "people": edit(people)}

        await self.edit(change, by)

    async def edit(self, edit: Callable[[Mapping[str, Any]], Mapping[str, Any]], by: str) -> None:
        """Run `edit` off the loop and alone. If it returns what it was given, nothing changes."""

        async def change() -> None:
            if self.policy is None:
                raise Invalid((), "the stored policy cannot be read; see Repairs")
            before = self.written
            if (after := await self._hass.async_add_executor_job(edit, before)) is not before:
                await self._replace(after, by)

        await self._in_turn(change)

    async def preview(self, written: object, keys: Mapping[str, str]) -> Policy:
        """What `restore` would adopt."""
        return await self._parse(written, _keyring({**self._keys, **keys}))

    async def restore(self, written: object, keys: Mapping[str, str], by: str) -> None:
        """Keys of other names stay, and readers may be set up afterwards."""

        async def change() -> None:
            named = [name for _, name, _ in reader_uses(await self.preview(written, keys))]
            old = self._keys
            await self._store_keys({**old, **keys})
            try:
                await self._replace(written, by, named)
            except TapgateError:
                await self._store_keys(old)
                raise

        await self._in_turn(change)

    async def add_key(self, name: str, key: Key) -> None:
        """Unlike `set_key`, never in place of another."""

        async def change() -> None:
            if name in self._keys:
                raise refusal("ha_key_exists")
            await self._change_key(name, key)

        await self._in_turn(change)

    async def set_key(self, name: str, key: Key) -> None:
        await self._in_turn(partial(self._change_key, name, key))

    async def remove_key(self, name: str) -> None:
        """Raises `Invalid` with the place where the policy uses the key."""
        await self._in_turn(partial(self._change_key, name, None))

    async def _in_turn(self, change: Callable[[], Coroutine[Any, Any, T]]) -> T:
        async def run() -> T:
            async with self._changing:
                return await change()

        # Shielded, or a caller that is cancelled would leave memory and disk at odds.
        return await asyncio.shield(self._hass.async_create_task(run()))

    async def _replace(
        self, typed: object, by: str, readers_to_come: Collection[str] = ()
    ) -> Policy:
        await self._hass.async_add_executor_job(schema.validate, check_size, typed)
        written = await self._hass.async_add_executor_job(as_stored, typed)
        policy = await self._parse(written, _keyring(self._keys))
        check_readers(policy, self._capabilities(readers_to_come), self.policy)
        check_tag_readers(self._hass, policy)
        if self.policy is None and self._written:
            await PrivateStore(self._hass, _UNREADABLE).save_or_raise(self._written)
        await self._policy_store.save_or_raise(written)
        self._written, old = written, self._site.policy
        await self._adopt(policy)
        await self._site.record_change(old, policy, by)
        return policy

    async def _change_key(self, name: str, key: Key | None) -> None:
        keys = {other: secret for other, secret in self._keys.items() if other != name}
        if key:
            keys[name] = key.secret.hex().upper()
        elif self.policy:
            await self._parse(self._written, _keyring(keys))
        await self._store_keys(keys)
        await self._read_stored()
        await self._site.record("key_set" if key else "key_removed", name=name)

    async def _store_keys(self, keys: dict[str, str]) -> None:
        await self._key_store.save_or_raise(keys)
        self._keys = keys

    async def _read_stored(self) -> None:
        try:
            self.keyring = _keyring(self._keys)
            if self._written is None and self._site.journal.state(_LAST_GOOD):
                raise Invalid((), "its file is missing or was damaged")
            policy = await self._parse(self._written, self.keyring)
        except Invalid as problem:
            self._stand_down(problem)
        else:
            await self._adopt(policy)

    async def _parse(self, written: object, keyring: Keyring) -> Policy:
        return await self._hass.async_add_executor_job(
            parse_policy, written, keyring, self._site.hardware
        )

    async def _adopt(self, policy: Policy) -> None:
        self.policy, self.keyring = policy, policy.keys
        self.changed.send(None)
        ir.async_delete_issue(self._hass, DOMAIN, _ISSUE)
        if self._written is not None:
            named = sorted({name for _, name, _ in reader_uses(policy)})
            await self._site.journal.write(None, (_LAST_GOOD, _READERS, named))

    def _stand_down(self, problem: Invalid) -> None:
        self.policy = None
        self.changed.send(None)
        _LOGGER.error("The stored policy cannot be read, so no door opens. %s", problem)
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            _ISSUE,
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key=_ISSUE,
            translation_placeholders={"problem": str(problem)},
        )

    def _capabilities(self, to_come: Collection[str]) -> dict[str, frozenset[Capability]]:
        """A reader that was removed may stay in the policy, so that it blocks no edit."""
        named = self._site.journal.state(_LAST_GOOD).get(_READERS, ())
        configs = reader_configs(self._hass)
        return {
            **dict.fromkeys((*named, *to_come), frozenset(Capability)),
            **{name: capabilities_of(config) for name, config in configs.items()},
            **{name: reader.capabilities for name, reader in self._site.readers.items()},
        }


def _keyring(keys: Mapping[str, str]) -> Keyring:
    return schema.validate(Keyring.parse, keys, ("keys",))
