"""The locks and inputs that a gateway can reach."""

from collections.abc import Callable
from datetime import UTC, tzinfo
from pathlib import Path

from tapgate.access.gpio import Gpio
from tapgate.access.inputs import InputKind
from tapgate.access.locks import topic_kind
from tapgate.site import Site

from .broker import Broker
from .topic_inputs import TopicInputs

DATABASE = "tapgate.db"


class Wiring:
    """Touches nothing until a door uses it."""

    def __init__(self) -> None:
        self.broker = Broker()
        self.topic_inputs = TopicInputs()
        self.gpio = Gpio()

    def site(
        self,
        state_dir: Path | None = None,
        zone: Callable[[], tzinfo] = lambda: UTC,
        *more: InputKind,
    ) -> Site:
        return Site(
            state_dir / DATABASE if state_dir else None,
            (topic_kind(self.broker), self.gpio.locks),
            (self.topic_inputs.kind, self.gpio.inputs, *more),
            zone=zone,
        )
