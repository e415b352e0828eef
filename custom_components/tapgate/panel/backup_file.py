"""A whole site as one file, under a passphrase. Everything here blocks."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import refusal
from ..lib.tapgate import schema
from ..lib.tapgate.access.tallies import Tally
from ..lib.tapgate.access.vault_contents import Contents
from ..lib.tapgate.cards.issued.key_export import seal, unseal
from .command import mapping

_NAME = b"tapgate-backup-"
_HEADER = _NAME + b"1\n"
# Who is inside is out of date by the time of a restore.
TALLIES = (Tally.USES, Tally.CARD)
_MAX_PLAIN_BYTES = 128 * 2**20
# As base64, this still fits the 4 MiB that Home Assistant takes in one websocket message.
MAX_BYTES = 3_000_000

_FIELDS = schema.section(
    {
        "time": schema.text,
        "policy": mapping,
        "keys": mapping,
        "vault": Contents.from_json,
        "tallies": schema.section(dict.fromkeys(TALLIES, mapping)),
    }
)


@dataclass(frozen=True, repr=False)
class Backup:
    time: str
    policy: Mapping[str, Any]
    keys: Mapping[str, str]
    vault: Contents
    tallies: Mapping[str, Mapping[str, Any]]


def pack(backup: Backup, passphrase: str) -> bytes:
    plain = json.dumps({**vars(backup), "vault": backup.vault.to_json()}).encode()
    file = _HEADER + seal(zlib.compress(plain), passphrase, _HEADER)
    if len(file) > MAX_BYTES or len(plain) > _MAX_PLAIN_BYTES:
        raise refusal("ha_backup_too_large")
    return file


def unpack(file: bytes, passphrase: str) -> Backup:
    if not file.startswith(_HEADER):
        raise refusal("ha_backup_is_newer" if file.startswith(_NAME) else "ha_not_a_backup")
    packed = unseal(file.removeprefix(_HEADER), passphrase, _HEADER)
    try:
        fields = json.loads(zlib.decompressobj().decompress(packed, _MAX_PLAIN_BYTES))
    except (zlib.error, ValueError):
        raise refusal("ha_not_a_backup") from None
    return Backup(**schema.validate(_FIELDS, fields, ("backup",)))
