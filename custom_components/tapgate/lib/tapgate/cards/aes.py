"""AES-128 as NXP's cards use it. The cipher and the CMAC are `cryptography`'s."""

from dataclasses import dataclass, field

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.cmac import CMAC

BLOCK = 16
ZEROS = bytes(BLOCK)


@dataclass(frozen=True, slots=True)
class AesKey:
    """Sixteen secret bytes, which stay out of `repr` and so out of logs and tracebacks."""

    secret: bytes = field(repr=False)

    def encrypt(self, data: bytes, iv: bytes = ZEROS) -> bytes:
        """Whole blocks, in CBC mode."""
        cipher = Cipher(algorithms.AES128(self.secret), modes.CBC(iv)).encryptor()
        return cipher.update(data) + cipher.finalize()

    def decrypt(self, data: bytes, iv: bytes = ZEROS) -> bytes:
        cipher = Cipher(algorithms.AES128(self.secret), modes.CBC(iv)).decryptor()
        return cipher.update(data) + cipher.finalize()

    def cmac(self, data: bytes, iv: bytes = ZEROS) -> bytes:
        """The CMAC of at least one byte, with its chain started at `iv`."""
        mac = CMAC(algorithms.AES128(self.secret))
        # A CMAC takes no IV, but after a block that encrypts to `iv` its chain stands there.
        mac.update(self.decrypt(iv) + data)
        return mac.finalize()

    def diversify(self, data: bytes) -> "AesKey":
        """The key for 1 to 31 bytes of input (NXP AN10922, AES-128)."""
        if not 0 < len(data) < 2 * BLOCK:
            raise ValueError("expected 1 to 31 bytes to diversify a key with")
        message = b"\x01" + data
        if len(message) > BLOCK:
            return AesKey(self.cmac(message))
        # AN10922 pads to two blocks, where a CMAC would stop at one. So give the CMAC a short
        # last block, and an IV that turns it, once padded, into the second of those two.
        padded, short = pad(message).ljust(2 * BLOCK, b"\0"), b"\0"
        chain = xor(self.encrypt(padded[:BLOCK]), padded[BLOCK:])
        return AesKey(self.cmac(short, xor(chain, pad(short))))


FACTORY_KEY = AesKey(ZEROS)


def xor(left: bytes, right: bytes) -> bytes:
    return bytes(a ^ b for a, b in zip(left, right, strict=True))


def fill(data: bytes) -> bytes:
    """Add zeros up to whole blocks."""
    return data + bytes(-len(data) % BLOCK)


def pad(data: bytes) -> bytes:
    """ISO 9797-1, method 2."""
    return fill(data + b"\x80")
