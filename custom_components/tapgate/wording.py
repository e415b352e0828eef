"""What happened, in the words of Home Assistant's language."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from .const import DOMAIN
from .hub import HUB
from .lib.tapgate.access.database import Record
from .lib.tapgate.access.policy import Policy

# A colon, a comma and a pair of brackets.
_MARKS = {"en": (": ", ", ", " ({})"), "zh-Hans": ("：", "，", "（{}）")}


def describe(hass: HomeAssistant, fields: Record) -> Record:
    """`message`, and the names of today's policy. Where that has none, the id stands in."""
    policy = hass.data[HUB].site.policy if HUB in hass.data else Policy()
    door, person = fields.get("door") or "", fields.get("person") or ""
    names = {
        "door_name": policy.doors[door].name if door in policy.doors else door or None,
        "person_name": policy.people[person].name if person in policy.people else person or None,
    }

    def label(field: str, *paths: str) -> str | None:
        # An admin is `user:<id>`.
        value = str(fields.get(field) or "").partition(":")[0]
        return next(filter(None, (_text(hass, path.format(value)) for path in paths)), value)

    event = "entity.event.activity.state_attributes.event_type.state.{}"
    message = label("event_type", "triggers.{}.name", event)
    by = label("by", "entity.event.access.state_attributes.by.state.{}")
    who = names["person_name"] or fields.get("uid")
    subject = who or label("mode", "entity.sensor.mode.state.{}") or by
    details = (
        label("reason", "selector.reason.options.{}"),
        fields.get("direction") == "out" and label("direction", "selector.direction.options.{}"),
        subject != by and by,
    )
    colon, comma, brackets = _MARKS.get(hass.config.language, _MARKS["en"])
    if subject:
        message = f"{message}{colon}{subject}"
    if any(details):
        message = f"{message}{brackets.format(comma.join(str(d) for d in details if d))}"
    return {**names, "message": message}


def _text(hass: HomeAssistant, path: str) -> str | None:
    category = path.partition(".")[0]
    texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{path}")
