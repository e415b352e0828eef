"""Actions that ask about a site, and change nothing."""

from dataclasses import replace
from datetime import datetime

from ..access.clock import timestamp
from ..access.decision import Tap, decide
from ..access.people import moment
from ..access.policy import DoorPolicy
from ..cards.identity import Uid
from ..readers.reader import Reader
from ..site import Site
from ..tasks import paced
from .action import Action, Call, Result, Subject
from .fields import CARD, DOOR, Field, Text

_AT = Field(
    "at",
    "Time",
    "Local, unless it has an offset. Without it, now.",
    Text(moment),
    example="2026-12-24 18:30",
)


def in_site_zone(site: Site, time: datetime) -> datetime:
    zone = site.clock.zone()
    return time.astimezone(zone) if time.tzinfo else time.replace(tzinfo=zone)


def _tap(site: Site, door: DoorPolicy, card: Uid | None, at: datetime | None) -> Tap:
    if at:
        return Tap(door, card, in_site_zone(site, at))
    return Tap(door, card, site.clock.now(), site.clock.check())


async def _decide(call: Call, door: DoorPolicy, card: Uid, at: datetime | None) -> Result:
    site = call.site
    decision = decide(site.policy, site.usage, _tap(site, door, card, at))
    return {
        "granted": decision.denial is None,
        "reason": decision.denial and decision.denial.value,
        "person": decision.person and decision.person.id,
        "rule": decision.rule and decision.rule.number,
        "rule_name": decision.rule and decision.rule.name,
    }


async def _who_can_open(call: Call, door: DoorPolicy, at: datetime | None) -> Result:
    site, people = call.site, []
    policy, tap = site.policy, _tap(site, door, None, at)
    async for person in paced(policy.people.values()):
        cards = [card for card in person.cards if card not in person.lost_cards]
        if cards and (rules := policy.rules_for(person, door.id)):
            denial = decide(policy, site.usage, replace(tap, uid=cards[0])).denial
            schedules = [rule.schedule and rule.schedule.id for rule in rules]
            people.append(
                {
                    "person": person.id,
                    "name": person.name,
                    "granted": denial is None,
                    "reason": denial and denial.value,
                    "schedules": list(dict.fromkeys(schedules)) if all(schedules) else [],
                }
            )
    return {"people": people}


def _reader_status(reader: Reader) -> Result:
    return {
        "reader": reader.id,
        "online": reader.online,
        "why_offline": None if reader.online else reader.why_offline and str(reader.why_offline),
        "model": reader.info and reader.info.name,
        "present": reader.present,
        "can": sorted(capability.name.lower() for capability in reader.capabilities),
    }


async def _status(call: Call) -> Result:
    site = call.site
    areas = sorted(site.policy.counted_areas)
    return {
        "time": timestamp(site.clock.now()),
        "readers": [_reader_status(reader) for reader in site.readers.values()],
        "doors": [{"door": name, **d.status.describe()} for name, d in site.all_doors.items()],
        "gateways": [{"gateway": name, **state} for name, state in site.gateways.items()],
        "inside": [{"area": area, "people": site.usage.inside(area)} for area in areas],
        "problems": [problem.describe() for problem in site.problems.current.values()],
    }


ACTIONS = (
    Action(
        "decide",
        "Decide",
        "Tells whether a card would open a door, and which rule says so. No card is proved.",
        Subject.SITE,
        _decide,
        (DOOR, CARD, _AT),
        only_asks=True,
        returns="`granted`, `reason`, `person`, `rule` (counted from 1) and `rule_name`",
    ),
    Action(
        "who_can_open",
        "Who can open",
        "Lists the people with a card whom a rule names for a door, and whether they would get in.",
        Subject.SITE,
        _who_can_open,
        (DOOR, _AT),
        only_asks=True,
        returns="`people`: each with `person`, `name`, `granted`, `reason` and `schedules`, "
        "which is empty for always",
    ),
    Action(
        "get_status",
        "Get status",
        "Shows the readers, the doors, who is in, and what is wrong.",
        Subject.SITE,
        _status,
        returns="`time`, `readers`, `doors`, `gateways`, `inside` and `problems`",
    ),
)
