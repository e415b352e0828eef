"""The audit log's chart, and its export."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from http import HTTPStatus
from typing import Any

from aiohttp import hdrs, web
from homeassistant.components.http.decorators import require_admin
from homeassistant.helpers.http import KEY_HASS, HomeAssistantView

from ..hub import HUB
from ..lib.tapgate.access import log_export
from ..lib.tapgate.access.tally import tally
from ..lib.tapgate.actions.action import Call, Channel, Result
from ..lib.tapgate.actions.log import EXPORT, query_of
from ..lib.tapgate.errors import UsageError
from .command import Command, Request, mapping

_CHART_DAYS, _MAX_CHART_DAYS = 14, 92
_CONTENT_TYPES = {"csv": "text/csv", "json": "application/json"}


async def _count(request: Request, filters: Mapping[str, Any] | None = None) -> Result:
    site = request.hub.site
    values = EXPORT.parse(request.call, filters)
    del values["format"]
    query, zone = query_of(site, **values), site.clock.zone()
    now = site.clock.now().timestamp()
    last = datetime.fromtimestamp(min(now, query.until - 1) if query.until else now, zone).date()
    days = _CHART_DAYS
    if query.since:
        days = (last - datetime.fromtimestamp(query.since, zone).date()).days + 1
    first = last - timedelta(min(days, _MAX_CHART_DAYS) - 1)
    return await tally(site.journal, query, datetime.combine(first, time(), zone), last)


class LogDownload(HomeAssistantView):
    """Streams, so that a log of any size fits. A browser comes with a signed address."""

    url = "/api/tapgate/log"
    name = "api:tapgate:log"

    @require_admin
    async def get(self, request: web.Request) -> web.StreamResponse:
        site = request.app[KEY_HASS].data[HUB].site
        given = {name: value for name, value in request.query.items() if name != "authSig"}
        try:
            values = EXPORT.parse(Call(site, Channel.PANEL, ""), given)
        except UsageError as error:
            return self.json_message(str(error), HTTPStatus.BAD_REQUEST)
        form = values.pop("format")
        response = web.StreamResponse(
            headers={
                hdrs.CONTENT_TYPE: f"{_CONTENT_TYPES[form]}; charset=utf-8",
                hdrs.CONTENT_DISPOSITION: f'attachment; filename="tapgate-log.{form}"',
                hdrs.CACHE_CONTROL: "no-store",
            }
        )
        await response.prepare(request)
        async for piece in log_export.export(site.audit, query_of(site, **values), form):
            await response.write(piece.encode())
        return response


COMMANDS = (Command("count_log", _count, optional={"filters": mapping}),)
