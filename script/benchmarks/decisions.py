"""One decision that passes every check, among few cards and among many."""

import random
import statistics
import time
from collections.abc import AsyncIterator
from datetime import datetime
from zoneinfo import ZoneInfo

from tapgate.access.decision import Tap, decide
from tapgate.access.policy_schema import parse_policy
from tapgate.cards.identity import Uid
from tapgate.cards.keys import Keyring
from tapgate.site import Site

from . import Figure
from ._records import card

_TAPS, _RUNS, _GROUPS = 20_000, 7, 50
_NOW = datetime(2027, 1, 5, 2, 30, tzinfo=ZoneInfo("Europe/Berlin"))


def _policy(cards: int) -> dict[str, object]:
    """Each person's first rule is outside its schedule, and the second began the evening before."""
    limits = {"valid_from": "2026-01-01", "valid_until": "2030-01-01", "max_uses": 100}
    return {
        "doors": {"front": {"reader": "in", "exit_reader": "out", "passback_minutes": 10}},
        "people": {
            f"person{n}": {"cards": card(n), "groups": ["staff", f"team{n % _GROUPS}"], **limits}
            for n in range(cards)
        },
        "holidays": ["yearly 12-25"],
        "schedules": {"days": "mon-fri 08:00-17:00", "nights": "mon-fri 22:00-06:00"},
        "rules": [
            {"groups": "staff", "doors": "front", "schedule": "days"},
            *(
                {"groups": f"team{n}", "doors": "front", "schedule": "nights"}
                for n in range(_GROUPS)
            ),
        ],
    }


async def _microseconds(cards: int) -> float:
    site, chance = Site(), random.Random(0)
    policy = parse_policy(_policy(cards), Keyring(), site.hardware)
    await site.look()
    for person in policy.people:
        site.usage.count_use(person)
        site.usage.set_entered(person, "inside", _NOW.timestamp() - 3600)
    uids = (Uid.parse(card(chance.randrange(cards))) for _ in range(_TAPS))
    taps = [Tap(policy.doors["front"], uid, _NOW) for uid in uids]
    times = []
    for _ in range(_RUNS):
        start = time.process_time()
        denied = any(decide(policy, site.usage, tap).denial for tap in taps)
        times.append((time.process_time() - start) / _TAPS * 1e6)
        if denied:
            raise RuntimeError("A tap was denied, and so skipped some checks.")
    await site.journal.close()
    return statistics.median(times)


async def measure() -> AsyncIterator[Figure]:
    for cards in (100, 100_000):
        note = f"processor time, median of {_RUNS} runs of {_TAPS:,}"
        yield Figure(
            f"A decision among {cards:,} cards", await _microseconds(cards), "µs", 20, note=note
        )
