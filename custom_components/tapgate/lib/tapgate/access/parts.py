"""What the doors of a site share."""

from dataclasses import dataclass

from ..events import Broadcast
from ..problems import Problems
from ..tasks import Tasks
from .clock import Clock
from .door_events import FromDoor
from .inputs import Inputs
from .journal import Journal
from .latch import Latches
from .usage import Usage


@dataclass(frozen=True)
class Parts:
    journal: Journal
    clock: Clock
    problems: Problems
    latches: Latches
    inputs: Inputs
    usage: Usage
    events: Broadcast[FromDoor]
    tasks: Tasks
