"""A Home Assistant with simulated readers, used through its flows and services."""

from homeassistant.components.tag.const import EVENT_TAG_SCANNED
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
)

from custom_components.tapgate.hub import HUB
from custom_components.tapgate.lib.tapgate.simulator import simulate
from custom_components.tapgate.lib.tapgate.simulator.cards.classic import SimClassic
from tests.support.waiting import until

ADA = "BD-32-30-63"
STRANGER = "11-22-33-44"
OFFICE_KEY = "7C19E04BD2A6"
BY_KEY = {"sector": 1, "key": "office"}
LOCK = {"entity": "lock.front"}
_BOLT = {"entity_id": "input_boolean.released"}
_RELEASE = [{"action": "input_boolean.turn_on", "target": _BOLT}]
_SECURE = [{"action": "input_boolean.turn_off", "target": _BOLT}]


def office_card(uid=ADA):
    card = SimClassic(uid)
    card.set_sector(1, key_a=OFFICE_KEY)
    return card


def policy(**door):
    """Ada may open the door `front`."""
    return {
        "doors": {"front": {"reader": "front", "unlock_seconds": 0.2, **door}},
        "people": {"ada": {"cards": [ADA]}},
        "rules": [{"people": ["ada"], "doors": ["front"]}],
    }


def pulses(module):
    seen = []
    module.io1.subscribe(seen.append)
    return seen


async def looks(module, count=10):
    """Wait until the reader has been asked for a card several more times."""
    module.heard.clear()
    await until(lambda: len(module.heard) >= count)


class Home:
    def __init__(self, hass, simulators):
        self.hass = hass
        self._simulators = simulators
        self.tags = async_capture_events(hass, EVENT_TAG_SCANNED)
        self.accesses = async_capture_events(hass, "tapgate_access")
        self.activity = async_capture_events(hass, "tapgate_door")
        self._calls = async_capture_events(hass, EVENT_CALL_SERVICE)

    async def module(self, model="jmy504a", **options):
        return await self._simulators.enter_async_context(simulate(model, **options))

    async def answer(self, step, *answers):
        """Go on with a config flow."""
        for answer in answers:
            step = await self.hass.config_entries.flow.async_configure(step["flow_id"], answer)
        await self.hass.async_block_till_done()
        return step

    async def menu(self):
        return await self.hass.config_entries.flow.async_init("tapgate", context={"source": "user"})

    async def try_reader(self, port, model="jmy504a", name="Front", **settings):
        form = {"name": name, "port": port, "model": model, **settings}
        return await self.answer(await self.menu(), {"next_step_id": "reader"}, form)

    async def reader(self, model="jmy504a", name="Front", *, card=None, pty=False):
        """Add a reader, with this card already lying on it, and return its module."""
        module = await self.module(model, pty=pty)
        if card:
            module.present(card)
        result = await self.try_reader(module.port, model, name)
        assert result["type"] is FlowResultType.CREATE_ENTRY, result
        return module

    async def site(self):
        """Set up the site's entry alone, for doors that need no reader."""
        await self.hass.config_entries.flow.async_init("tapgate", context={"source": "system"})

    def entry(self, title="Front"):
        entries = self.hass.config_entries.async_entries("tapgate")
        return next(entry for entry in entries if entry.title == title)

    async def reload(self, title="Front"):
        assert await self.hass.config_entries.async_reload(self.entry(title).entry_id)

    async def options(self, title, *answers):
        flows = self.hass.config_entries.options
        step = await flows.async_init(self.entry(title).entry_id)
        for answer in answers:
            step = await flows.async_configure(step["flow_id"], answer)
        await self.hass.async_block_till_done()
        return step

    async def add_key(self, name="office", key=OFFICE_KEY):
        form = {"name": name, "key": key}
        return await self.options("Tapgate", {"next_step_id": "add_key"}, form)

    async def remove_key(self, name="office"):
        return await self.options("Tapgate", {"next_step_id": "remove_key"}, {"name": name})

    async def add_locks(self, **lock):
        """`lock.front` and `switch.strike`, both over `input_boolean.released`."""
        helpers = {"released": {}, "unplugged": {}}
        assert await async_setup_component(self.hass, "input_boolean", {"input_boolean": helpers})
        template = {
            "lock": {
                "name": "Front",
                "state": "{{ is_state('input_boolean.released', 'off') }}",
                "availability": "{{ is_state('input_boolean.unplugged', 'off') }}",
                "unlock": _RELEASE,
                "open": _RELEASE,
                "lock": _SECURE,
                **lock,
            },
            "switch": {
                "name": "Strike",
                "state": "{{ is_state('input_boolean.released', 'on') }}",
                "turn_on": _RELEASE,
                "turn_off": _SECURE,
            },
        }
        assert await async_setup_component(self.hass, "template", {"template": [template]})
        await self.hass.async_block_till_done()

    async def turn(self, helper, position):
        target = {"entity_id": f"input_boolean.{helper}"}
        await self.hass.services.async_call("input_boolean", f"turn_{position}", target, True)
        await self.hass.async_block_till_done()

    async def set(self, entity_id, *states):
        """Play an entity of another integration."""
        for state in states:
            self.hass.states.async_set(entity_id, state)
            await self.hass.async_block_till_done()

    async def settle(self):
        """Wait for what the doors have begun to record, and so to announce."""
        await self.hass.async_block_till_done()
        await until(lambda: not self.running._taps)
        await self.hass.async_block_till_done()

    async def happenings(self):
        await self.settle()
        return [event.data["event_type"] for event in self.activity]

    def repairs(self, kind):
        issues = ir.async_get(self.hass).issues.values()
        return [issue for issue in issues if issue.translation_key == kind]

    def calls(self, domain="lock"):
        return [call.data["service"] for call in self._calls if call.data["domain"] == domain]

    async def call(self, service, *, context=None, **fields):
        return await self.hass.services.async_call(
            "tapgate", service, fields, blocking=True, context=context, return_response=True
        )

    async def act(self, service, **fields):
        return await self.call(service, device_id=self.device_id(), **fields)

    async def set_policy(self, policy):
        response = await self.call("set_policy", policy=policy)
        await self.hass.async_block_till_done()
        return response

    def device_id(self, entity_id="event.front_card"):
        return er.async_get(self.hass).async_get(entity_id).device_id

    def state(self, entity_id):
        state = self.hass.states.get(entity_id)
        return state and state.state

    async def reaches(self, entity_id, state):
        await until(lambda: self.state(entity_id) == state)

    async def tap(self, module, card, reader="front"):
        present = f"binary_sensor.{reader}_card_present"
        module.present(card)
        await self.reaches(present, "on")
        await self.hass.async_block_till_done()
        module.remove()
        await self.reaches(present, "off")

    async def decision(self, module, card, reader="front"):
        """Hold a card to the reader until its door has decided, and return the outcome."""
        before = len(self.accesses)
        module.present(card)
        await until(lambda: len(self.accesses) > before)
        module.remove()
        await self.reaches(f"binary_sensor.{reader}_card_present", "off")
        event = self.accesses[before].data
        return event["reason"] or event["event_type"]

    @property
    def running(self):
        return self.hass.data[HUB].site

    async def records(self, event_type):
        return [r for r in await self.running.audit.after(0, 1000) if r["event_type"] == event_type]
