"""How one reader is connected and set up."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class ReaderConfig:
    port: str
    model: str
    baud: int | None = None
    address: int | None = None
    beep: bool = False
