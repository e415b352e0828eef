"""Repairs that an admin's word mends."""

import probatio
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir
from homeassistant.util import dt as dt_util

from .const import DOMAIN
from .hub import HUB
from .issues import MENDED_BY
from .lib.tapgate.actions import ACTIONS
from .lib.tapgate.actions.action import Call, Channel


async def async_create_fix_flow(hass: HomeAssistant, issue_id: str, data: object) -> RepairsFlow:
    return ConfirmAndMend()


class ConfirmAndMend(RepairsFlow):
    async def async_step_init(self, user_input: object = None) -> RepairsFlowResult:
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: object = None) -> RepairsFlowResult:
        issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
        if issue and user_input is None:
            now = f"{dt_util.now():%Y-%m-%d %H:%M %Z}"
            return self.async_show_form(
                step_id="confirm",
                data_schema=probatio.Schema({}),
                description_placeholders={**(issue.translation_placeholders or {}), "time": now},
            )
        if issue:
            # Only admins reach this, but Home Assistant does not say which.
            call = Call(self.hass.data[HUB].site, Channel.ADMIN, "repair")
            await ACTIONS[MENDED_BY[self.issue_id]].run(call, {})
        return self.async_create_entry(data={})
