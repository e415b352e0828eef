"""What really happened at the reader and the lock, held against what Tapgate did."""

import asyncio
import math
import sqlite3
from collections import Counter, deque
from contextlib import closing
from dataclasses import dataclass

from tapgate.access.door_events import GRANTED, DoorEvent
from tapgate.site import Scan
from tests.support.bench import Relay

UNLOCK_SECONDS = 1
# Locking is retried once a second.
RELOCK_SECONDS = UNLOCK_SECONDS + 1.2
# A reply may come late, a proof may wait for the line, and an unlock for the one before.
_LIVE_SECONDS = 5
_NEWEST_GRANTS = (
    "SELECT seq, uid FROM audit CROSS JOIN kinds ON kinds.id = kind CROSS JOIN subjects"
    " ON subjects.id = subject WHERE seq > ? AND event_type = ? ORDER BY seq DESC"
)


@dataclass
class Presentation:
    """Good for one scan and, if it is valid, one opening."""

    uid: str
    valid: bool
    left: float = math.inf
    scanned: bool = False
    opened: bool = False
    decided: bool = False


class Witness:
    def __init__(self, database):
        self.counts = Counter()
        self.breaches = []
        self.circumstances = ""
        self.disk_works = True
        self.relay = Relay()
        self.relay.on_release = self._released
        self._database = database
        self._now = asyncio.get_running_loop().time
        self._recent = deque()
        self._seq = 0
        self._due = 0.0

    def breach(self, rule, detail=""):
        self.breaches.append((rule, f"{detail} at {self._now():.3f} s, {self.circumstances}"))

    def presented(self, uid, valid):
        self.counts["taps"] += 1
        self._recent.append(presentation := Presentation(uid, valid))
        return presentation

    def note(self, event):
        if isinstance(event, Scan):
            self.counts["scans"] += 1
            uid = str(event.card.uid)
            if shown := [p for p in self._live() if p.uid == uid and not p.scanned]:
                shown[-1].scanned = True
            else:
                self.breach("a scan without a tap", uid)
        elif isinstance(event, DoorEvent):
            uid = event.fields["uid"]
            waiting = [p for p in self._live() if p.uid == uid and p.scanned and not p.decided]
            for presentation in waiting[:1]:
                presentation.decided = True
            if event.fields["event_type"] == GRANTED and not any(p.valid for p in waiting):
                self.breach("an opening without a valid tap", uid)

    def gateway_died(self):
        """No tap from before may open the door afterwards."""
        for presentation in self._recent:
            presentation.decided |= presentation.scanned

    async def watch_lock(self):
        """The time to lock runs only while there is a gateway that can reach the relay."""
        while True:
            await asyncio.sleep(0.1)
            if not self.relay.reachable:
                self._due = self._now() + RELOCK_SECONDS
            elif self.relay.released and self._now() > self._due:
                self.breach("a door left unlocked")
                self._due = math.inf

    def _live(self):
        while self._recent and self._recent[0].left < self._now() - _LIVE_SECONDS:
            self._recent.popleft()
        return self._recent

    def _released(self):
        self.counts["openings"] += 1
        self.relay.moves.clear()
        self._due = self._now() + RELOCK_SECONDS
        causes = [p for p in self._live() if p.valid and p.scanned and not (p.opened or p.decided)]
        if not causes:
            self.breach("an opening without a valid tap")
            return
        if self.disk_works:
            recorded = self._newly_granted()
            if not (causes := [p for p in causes if p.uid in recorded]):
                self.breach("an opening without a record")
                return
        causes[0].opened = True

    def _newly_granted(self):
        """Read past Tapgate, at the moment when the lock moves."""
        with closing(sqlite3.connect(self._database)) as database:
            rows = database.execute(_NEWEST_GRANTS, (self._seq, GRANTED)).fetchall()
        self._seq = rows[0][0] if rows else self._seq
        return {uid for _, uid in rows}
