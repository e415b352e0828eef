import pytest
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.trigger import async_get_all_descriptions, async_validate_trigger_config
from homeassistant.setup import async_setup_component
from probatio import Invalid
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.tapgate.trigger import async_get_triggers
from tests.integration.home import ADA, STRANGER, looks, office_card, policy
from tests.support.waiting import until

CONTACT, BUTTON = "binary_sensor.contact", "binary_sensor.button"
KINDS = ("card_scanned", "access_granted", "access_denied", "door_forced", "door_held_open")


def on(kind, target=None, **options):
    where = {"target": target} if target else {}
    return {"trigger": f"tapgate.{kind}", **where, "options": options}


async def automate(home, **triggers):
    """Return a function that gives the variables of the triggers that have fired since, by name."""
    plain = "{{ dict(trigger.items() | rejectattr(0, 'in', ['from_state', 'to_state'])) }}"
    data = {"trigger": plain, "last": "{{ states('sensor.front_last_uid') }}"}
    automation = {
        "mode": "parallel",
        "max": 99,
        "triggers": [{**trigger, "id": name} for name, trigger in triggers.items()],
        "actions": {"event": "fired", "event_data": data},
    }
    assert await async_setup_component(home.hass, "automation", {"automation": automation})
    events = async_capture_events(home.hass, "fired")

    async def fired():
        await home.settle()
        seen = {
            e.data["trigger"]["id"]: e.data["trigger"] | {"last": e.data["last"]} for e in events
        }
        assert len(seen) == len(events)
        events.clear()
        return seen

    return fired


async def test_taps_are_filtered_by_person_card_and_reason(home):
    fired = await automate(
        home,
        scan=on("card_scanned"),
        scan_ada=on("card_scanned", person="ada"),
        scan_number=on("card_scanned", uid="1664103101"),
        scan_ntag=on("card_scanned", card_type="mifare_ultralight"),
        ada_in=on("access_granted", person=["grace", "ada"], card_type="mifare_classic_1k"),
        ada_by_desfire=on("access_granted", person="ada", card_type="mifare_desfire"),
        grace_in=on("access_granted", person="grace"),
        denied=on("access_denied", person=[]),
        unknown=on("access_denied", reason="unknown_card"),
        expired=on("access_denied", reason="expired"),
    )
    module = await home.reader()
    named = {**policy(name="Main door"), "people": {"ada": {"name": "Ada L.", "cards": [ADA]}}}
    await home.set_policy(named)

    await home.decision(module, office_card())
    seen = await fired()
    assert set(seen) == {"scan", "scan_ada", "scan_number", "ada_in"}
    assert (seen["scan"]["uid"], seen["scan"]["last"]) == (ADA, ADA)
    assert (
        seen["ada_in"].items()
        >= {
            **home.accesses[0].data,
            "direction": "in",
            "door_name": "Main door",
            "person_name": "Ada L.",
            "message": "Access granted: Ada L.",
        }.items()
    )

    await home.decision(module, office_card(STRANGER))
    assert set(await fired()) == {"scan", "denied", "unknown"}


async def test_a_target_is_doors_and_readers_by_entity_device_or_area(home, hass):
    front, hall = await home.reader(), await home.reader(name="Hall")
    doors = {
        "front": {"reader": "front", "contact": {"entity": CONTACT}, "held_open_seconds": 0.01},
        "shed": {"reader": "hall"},
    }
    await home.set(CONTACT, "off")
    await home.set_policy({"doors": doors})
    yard = ar.async_get(hass).async_create("Yard").id
    shed = home.device_id("event.shed_access")
    targets = {
        "door": {"entity_id": "event.front_access"},
        "reader": {"device_id": home.device_id()},
        "shed": {"device_id": shed},
        "yard": {"area_id": yard},
        "all": {},
        "gone": {"entity_id": "event.gone"},
    }
    triggers = {f"{kind} {name}": on(kind, t) for kind in KINDS for name, t in targets.items()}
    fired = await automate(home, **triggers)
    dr.async_get(hass).async_update_device(home.device_id("event.hall_card"), area_id=yard)
    for entry in er.async_entries_for_device(er.async_get(hass), shed):
        er.async_get(hass).async_update_entity(
            entry.entity_id, hidden_by=er.RegistryEntryHider.USER
        )

    def each(kinds, *names):
        return {f"{kind} {name}" for kind in kinds for name in names}

    await home.decision(front, office_card())
    assert set(await fired()) == each(("card_scanned", "access_denied"), "door", "reader", "all")
    await home.decision(hall, office_card(), "hall")
    assert set(await fired()) == each(("card_scanned", "access_denied"), "shed", "yard", "all")
    await home.set(CONTACT, "on")
    await until(lambda: len(home.activity) == 2)
    assert set(await fired()) == each(("door_forced", "door_held_open"), "door", "reader", "all")


async def test_a_reconnect_fires_a_state_trigger_but_none_of_these(home):
    module = await home.reader()
    await home.set(CONTACT, "off")
    await home.set_policy(policy(contact={"entity": CONTACT}))
    await home.decision(module, office_card(STRANGER))
    await home.set(CONTACT, "on", "off")
    module.present(office_card())
    await until(lambda: len(home.accesses) == 2)
    state = {"trigger": "state", "entity_id": "event.front_card", "not_to": "unavailable"}
    fired = await automate(home, state=state, **{kind: on(kind) for kind in KINDS})

    await module.wire.unplug()
    await home.reaches("event.front_card", "unavailable")
    await module.wire.plug_in()
    await home.reaches("binary_sensor.front_card_present", "on")
    await home.reload("Tapgate")
    await looks(module, 3)
    assert set(await fired()) == {"state"}

    module.remove()
    await home.reaches("binary_sensor.front_card_present", "off")
    await home.decision(module, office_card())
    assert set(await fired()) == {"state", "card_scanned", "access_granted"}


async def test_a_restart_fires_nothing(boot):
    async with boot() as home:
        module = await home.reader()
        await home.set_policy(policy(contact={"entity": CONTACT}, exit_button={"entity": BUTTON}))
        module.present(office_card())
        await until(lambda: home.accesses)

    fired = None

    async def before(home):
        nonlocal fired
        fired = await automate(home, **{kind: on(kind) for kind in KINDS})

    async with boot(before=before) as home:
        await home.set(CONTACT, "on")
        await home.set(BUTTON, "on")
        await home.reaches("binary_sensor.front_card_present", "on")
        await looks(module, 3)
        assert await fired() == {}

        await home.set(BUTTON, "off", "on")
        granted = (await fired())["access_granted"]
        assert (granted["direction"], granted["message"]) == (None, "Access granted: Exit button")


async def test_a_mistake_in_a_filter_is_refused_and_never_matches_everything(home, hass):
    for trigger, words in (
        (on("access_granted", persons="ada"), "options.persons: .*did you mean person"),
        (on("access_granted", person=None), "options.person: fill it in"),
        (on("access_granted", person=[""]), "printable characters"),
        (on("card_scanned", uid=""), "expected a UID"),
        (on("card_scanned", uid=12345678), "put it in quotes"),
        (on("card_scanned", card_type="ntag"), "expected one of mifare_mini"),
        (on("door_forced", person="ada"), "unknown option"),
        ({"trigger": "tapgate.access_denied", "options": "ada"}, "expected a mapping"),
        ({"trigger": "tapgate.access_denied", "door": "front"}, "door"),
    ):
        with pytest.raises(Invalid, match=words):
            await async_validate_trigger_config(hass, cv.TRIGGER_SCHEMA(trigger))


async def test_the_editor_offers_each_trigger_with_its_filters_and_their_choices(home, hass):
    await home.site()
    described, triggers = await async_get_all_descriptions(hass), await async_get_triggers(hass)

    assert tuple(triggers) == KINDS
    for kind, trigger in triggers.items():
        fields = described[f"tapgate.{kind}"]["fields"]
        assert list(fields) == list(trigger.filters)
        offered = {
            name: field.get("example") or field["selector"]["select"]["options"]
            for name, field in fields.items()
        }
        await async_validate_trigger_config(hass, cv.TRIGGER_SCHEMA(on(kind, **offered)))
