"""The secret from which every issued card's keys are derived."""

import secrets
from dataclasses import dataclass, replace
from typing import Any, Self

from ... import schema
from ...errors import Refused, UsageError
from ..aes import BLOCK, AesKey
from ..identity import Uid

# A card has one byte for it, in which 0 stands for the factory's key.
MAX_VERSION = 255
_FORMAT = 1


class ProvingKeyOnly(Refused):
    template = (
        "This copy of the site key can only check cards. "
        "Do this where the whole key is kept, or import the whole key here."
    )


class NoSuchKeyVersion(UsageError):
    template = "The site key has no version {version}. It has {known}."


class CurrentKeyVersion(Refused):
    template = "Version {version} is the one that cards are issued with. Rotate the key first."


class NoMoreKeyVersions(Refused):
    template = "The site key has reached its last version, {last}."


@dataclass(frozen=True, slots=True)
class KeyVersion:
    """Two independent secrets: one to check cards with, and one to change them with."""

    number: int
    door: AesKey
    admin: AesKey | None = None
    retired: bool = False

    @classmethod
    def generate(cls, number: int) -> Self:
        return cls(number, AesKey(secrets.token_bytes(BLOCK)), AesKey(secrets.token_bytes(BLOCK)))

    def door_key(self, uid: Uid, purpose: bytes) -> AesKey:
        return _derive(self.door, uid, purpose)

    def admin_key(self, uid: Uid, purpose: bytes) -> AesKey:
        if self.admin is None:
            raise ProvingKeyOnly
        return _derive(self.admin, uid, purpose)


def _derive(secret: AesKey, uid: Uid, purpose: bytes) -> AesKey:
    return secret.diversify(bytes([len(uid.raw)]) + uid.raw + purpose)


@dataclass(frozen=True, slots=True)
class SiteKey:
    """Every version, the oldest first.

    A retired version opens no door. It is kept so that its cards can be reissued or reset.
    """

    versions: tuple[KeyVersion, ...]

    @classmethod
    def generate(cls) -> Self:
        return cls((KeyVersion.generate(1),))

    @property
    def current(self) -> KeyVersion:
        return self.versions[-1]

    @property
    def can_issue(self) -> bool:
        return all(version.admin for version in self.versions)

    def require_whole(self) -> None:
        if not self.can_issue:
            raise ProvingKeyOnly

    def accepted(self, oldest: int = 1) -> list[KeyVersion]:
        """The versions from this one on that open doors."""
        return [v for v in self.versions if v.number >= oldest and not v.retired]

    def continues(self, old: Self) -> bool:
        """Whether it has every version of the old key, and brings no retired one back."""
        ours = self.versions
        return all(v in ours or replace(v, retired=True) in ours for v in old.versions)

    def rotate(self) -> Self:
        """Add a version for the cards that are issued from now on."""
        self.require_whole()
        if self.current.number == MAX_VERSION:
            raise NoMoreKeyVersions(last=MAX_VERSION)
        return type(self)((*self.versions, KeyVersion.generate(self.current.number + 1)))

    def retire(self, number: int) -> Self:
        known = [version.number for version in self.versions]
        if number not in known:
            raise NoSuchKeyVersion(version=number, known=", ".join(map(str, known)))
        if number == self.current.number:
            raise CurrentKeyVersion(version=number)
        return type(self)(
            tuple(replace(v, retired=True) if v.number == number else v for v in self.versions)
        )

    def for_proving(self) -> Self:
        """All that a door needs. It cannot change the keys of any card."""
        return type(self)(tuple(replace(version, admin=None) for version in self.accepted()))

    def describe(self) -> list[dict[str, Any]]:
        """What may be shown. Two copies of a version have the same fingerprint."""
        return [
            {
                "version": version.number,
                "retired": version.retired,
                "fingerprint": version.door.diversify(b"\0fingerprint").secret[:4].hex().upper(),
            }
            for version in self.versions
        ]

    def to_json(self) -> dict[str, Any]:
        """With the secrets in the clear: for private storage only."""
        versions = [
            {
                "number": version.number,
                "door": version.door.secret.hex(),
                "admin": version.admin.secret.hex() if version.admin else None,
                "retired": version.retired,
            }
            for version in self.versions
        ]
        return {"format": _FORMAT, "versions": versions}

    @classmethod
    def from_json(cls, raw: object) -> Self:
        """A check, for `schema.validate`."""
        stored = _STORED(known_format(raw, _FORMAT))
        versions = tuple(KeyVersion(**fields) for fields in stored["versions"])
        numbers = [version.number for version in versions]
        if not numbers or numbers != sorted(set(numbers)) or versions[-1].retired:
            raise ValueError("expected versions in rising order, of which the last is not retired")
        return cls(versions)


def known_format(raw: object, known: int) -> object:
    """The fields of a stored value. Its format comes first, since another has other fields."""
    if not isinstance(raw, dict) or raw.get("format") != known:
        raise ValueError(f"expected format {known}; it is damaged, or from a newer Tapgate")
    return {name: value for name, value in raw.items() if name != "format"}


def _secret(raw: object) -> AesKey:
    return AesKey(schema.hex_bytes(BLOCK)(raw))


_VERSION = schema.section(
    {"number": schema.integer(1, MAX_VERSION), "door": _secret, "retired": schema.flag},
    {"admin": _secret},
)
_STORED = schema.section({"versions": schema.many(_VERSION)})
