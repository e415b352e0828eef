"""A site key as text, under a passphrase. Either way takes some 0.3 s: use a thread."""

import json
import re
import secrets
import textwrap
import unicodedata

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from ... import schema
from ...errors import UsageError
from .site_key import SiteKey

_NAME, _FORMAT = "tapgate-site-key", "1"
_HEADER = f"{_NAME}-{_FORMAT}:"
_SALT, _NONCE, _TAG = 16, 12, 16
_PASSPHRASE_LENGTHS = range(12, 1001)
# Room for every version that a key can have.
MAX_EXPORT_SIZE = 200_000


class BadPassphrase(UsageError):
    template = "A passphrase needs {least} to {most} characters. Several random words make one."


class NotAKeyExport(UsageError):
    template = "This is not a whole export of a site key: {problem}."


class WrongPassphrase(UsageError):
    code = "wrong_passphrase"
    template = "The passphrase is wrong, or the export was changed or cut short."


def seal(plain: bytes, passphrase: str, header: bytes) -> bytes:
    """`header` names the format, so that nothing sealed can pass for another."""
    salt, nonce = secrets.token_bytes(_SALT), secrets.token_bytes(_NONCE)
    return salt + nonce + _cipher(passphrase, salt).encrypt(nonce, plain, header)


def unseal(data: bytes, passphrase: str, header: bytes) -> bytes:
    salt, nonce, sealed = data[:_SALT], data[_SALT : _SALT + _NONCE], data[_SALT + _NONCE :]
    if not sealed:
        raise WrongPassphrase
    try:
        return _cipher(passphrase, salt).decrypt(nonce, sealed, header)
    except InvalidTag:
        raise WrongPassphrase from None


def export_key(key: SiteKey, passphrase: str) -> str:
    plain = json.dumps(key.to_json(), separators=(",", ":")).encode()
    sealed = seal(plain, passphrase, _HEADER.encode())
    return "\n".join([_HEADER, *textwrap.wrap(sealed.hex(), 64), ""])


def import_key(export: str, passphrase: str) -> SiteKey:
    """Letter case, white space and line ends in the export do not matter."""
    plain = unseal(_unwrap(export), passphrase, _HEADER.encode())
    return schema.validate(lambda raw: SiteKey.from_json(json.loads(raw)), plain, ("site key",))


def _unwrap(export: str) -> bytes:
    if len(export) > MAX_EXPORT_SIZE:
        raise NotAKeyExport(problem=f"it is longer than {MAX_EXPORT_SIZE:,} characters")
    found = re.fullmatch(rf"{_NAME}-([0-9]+):(.*)", re.sub(r"[\s\ufeff]", "", export).lower())
    if not found:
        raise NotAKeyExport(problem=f"it does not start with {_HEADER[:-1]}")
    if found[1] != _FORMAT:
        raise NotAKeyExport(problem="its format is from a newer Tapgate; update this one")
    try:
        data = bytes.fromhex(found[2])
    except ValueError:
        data = b""
    if len(data) <= _SALT + _NONCE + _TAG:
        raise NotAKeyExport(problem="it is cut short, or has more than hex after its first line")
    return data


def _cipher(passphrase: str, salt: bytes) -> AESGCM:
    # Keyboards differ in how they compose letters, and a file or a paste adds a line end.
    typed = unicodedata.normalize("NFKC", passphrase).strip()
    if len(typed) not in _PASSPHRASE_LENGTHS:
        raise BadPassphrase(least=_PASSPHRASE_LENGTHS[0], most=_PASSPHRASE_LENGTHS[-1])
    # 32 MiB, which the smallest Raspberry Pi can spare.
    scrypt = Scrypt(salt, length=32, n=2**15, r=8, p=3)
    return AESGCM(scrypt.derive(typed.encode(errors="surrogatepass")))
