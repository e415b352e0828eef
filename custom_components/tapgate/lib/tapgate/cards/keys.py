"""MIFARE Classic keys, and their names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self

from ..schema import by_id, hex_bytes, one_of, text

KEY_SIZE = 6


@dataclass(frozen=True, slots=True)
class Key:
    """Six secret bytes, which stay out of `repr` and so out of logs and tracebacks."""

    secret: bytes = field(repr=False)

    @classmethod
    def parse(cls, typed: object) -> Self:
        return cls(hex_bytes(KEY_SIZE)(typed))


class KeyType(StrEnum):
    A = "A"
    B = "B"


@dataclass(frozen=True, slots=True)
class SectorKey:
    """A key, and which of a sector's two it is meant to be."""

    key: Key
    type: KeyType = KeyType.A


WELL_KNOWN_KEYS: Mapping[str, Key] = {
    "factory": Key.parse("FFFFFFFFFFFF"),
    "mad": Key.parse("A0A1A2A3A4A5"),
    "ndef": Key.parse("D3F7D3F7D3F7"),
}


class Keyring:
    """The user's named keys, beside the well-known ones."""

    def __init__(self, own: Mapping[str, Key] | None = None) -> None:
        self.own = own or {}
        self._keys = {**WELL_KNOWN_KEYS, **self.own}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Keyring) and self._keys == other._keys

    @classmethod
    def parse(cls, raw: object) -> Self:
        own = by_id(Key.parse)(raw)
        for name in own:
            if name in WELL_KNOWN_KEYS:
                raise ValueError(f"{name} is the name of a well-known key; choose another")
            if _is_hex_key(name):
                raise ValueError("a key's name looks like a key, and names are not kept secret")
        return cls(own)

    def named(self, raw: object) -> Key:
        """Look a key up by name. The error does not repeat the name, which could be a key."""
        name = text(raw).strip()
        if name in self._keys:
            return self._keys[name]
        if _is_hex_key(name):
            raise ValueError("expected a key's name, not the key itself: add it to the named keys")
        raise ValueError(f"no key has this name; {one_of(self._keys, name)}")

    def name_of(self, key: Key) -> str | None:
        """The user's own name for it before a well-known one."""
        return next((name for name in reversed(self._keys) if self._keys[name] == key), None)

    def named_or_hex(self, raw: object) -> Key:
        """For a shell, where nothing records the request."""
        if raw in self._keys:
            return self.named(raw)
        try:
            return Key.parse(raw)
        except ValueError as error:
            raise ValueError(f"{error}; or one of {', '.join(self._keys)}") from None


def _is_hex_key(typed: str) -> bool:
    try:
        Key.parse(typed)
    except ValueError:
        return False
    return True
