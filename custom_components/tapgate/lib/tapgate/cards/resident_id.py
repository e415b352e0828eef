"""The personal record on a Chinese resident identity card."""

from dataclasses import dataclass, field
from typing import Self

_TEXT_SIZE = 256
# Each field's offset and size in the UTF-16LE text.
_FIELDS = {
    "name": (0, 30),
    "sex": (30, 2),
    "ethnic_code": (32, 4),
    "birth_date": (36, 16),
    "address": (52, 70),
    "number": (122, 36),
    "issuer": (158, 30),
    "valid_from": (188, 16),
    "valid_to": (204, 16),
}
_TYPE_LETTER = (248, 2)


@dataclass(frozen=True, slots=True)
class ResidentRecord:
    """It stays out of `repr`, and so out of logs. The photo, in a closed format, is dropped."""

    fields: dict[str, str] = field(repr=False)

    @classmethod
    def decode(cls, data: bytes) -> Self:
        text_size, photo_size = int.from_bytes(data[:2]), int.from_bytes(data[2:4])
        if text_size != _TEXT_SIZE or len(data) != 4 + text_size + photo_size:
            raise ValueError("not a resident ID record")
        text = data[4 : 4 + text_size]

        def read(offset: int, size: int) -> str:
            return text[offset : offset + size].decode("utf-16-le", "replace").strip(" \0")

        if letter := read(*_TYPE_LETTER):
            # Permits for foreigners and for Hong Kong, Macao and Taiwan have other layouts.
            return cls({"type": letter, "text": read(0, _TYPE_LETTER[0])})
        return cls({name: read(*place) for name, place in _FIELDS.items()})
