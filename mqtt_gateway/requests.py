"""Serving `request/<action>`."""

import json
import logging
import math
from collections.abc import Awaitable, Callable, Collection
from typing import Any, NoReturn

from tapgate import schema
from tapgate.actions import ACTIONS
from tapgate.actions.action import Call, Channel, Result
from tapgate.errors import Invalid, Refused, TapgateError, UsageError
from tapgate.fleet.membership import Membership
from tapgate.limits import Rate
from tapgate.tasks import Tasks

from .broker_settings import SERVABLE

_LOGGER = logging.getLogger(__name__)

MAX_BYTES = 16_384
MAX_AT_ONCE = 16
MAX_PER_SECOND = 200


class NotAllowed(Refused):
    code = "not_allowed"
    template = "This gateway does not serve {action}. Add it to mqtt.allow in the gateway's file."


class Paired(NotAllowed):
    template = "This gateway is paired with Home Assistant, and so serves no plain request."


class UnknownAction(UsageError):
    code = "unknown_action"
    template = "There is no such action; {advice}"


class TooManyRequests(TapgateError):
    code = "busy"
    template = "The gateway is already working on {limit} requests. Wait for their responses."


class Flooded(TooManyRequests):
    template = "More than {limit} requests came in a second. The rest of them get no response."


class Requests:
    def __init__(
        self,
        membership: Membership,
        allowed: Collection[str],
        respond: Callable[[str, Result], None],
    ) -> None:
        self._call = Call(membership.site, Channel.MQTT, "mqtt")
        self._membership = membership
        self._allowed = allowed
        self._respond = respond
        self._rate = Rate(MAX_PER_SECOND, 1)
        self.tasks = Tasks()

    def receive(self, name: str, payload: bytes) -> None:
        # Answering a flood would take longer than receiving it, and taps would wait behind it.
        if (excess := self._rate.excess()) > 1:
            return
        request_id = None
        try:
            if excess:
                raise Flooded(limit=MAX_PER_SECOND)
            fields = _parse(payload)
            request_id = fields.pop("id", None)
            if name not in SERVABLE:
                raise UnknownAction(advice=schema.one_of(SERVABLE, name))
            if self._membership.is_paired:
                raise Paired
            if name not in self._allowed:
                raise NotAllowed(action=name)
            if len(self.tasks) >= MAX_AT_ONCE:
                raise TooManyRequests(limit=MAX_AT_ONCE)
        except TapgateError as error:
            self._respond(name, {"id": request_id, **_failure(error)})
        else:
            self.tasks.start(self._serve(name, request_id, fields))

    async def _serve(self, name: str, request_id: object, fields: dict[str, Any]) -> None:
        self._respond(name, {"id": request_id, **await perform(self._call, name, fields)})


async def perform(call: Call, name: str, fields: dict[str, Any]) -> Result:
    """Run an action whose reader is among its fields, and give the response."""
    return await respond(ACTIONS[name].run_on_named(call, fields))


async def respond(work: Awaitable[Result]) -> Result:
    try:
        return {"ok": True, "result": await work}
    except TapgateError as error:
        return _failure(error)
    except Exception:
        _LOGGER.exception("A request crashed")
        return _failure(TapgateError(problem="See the gateway's log."))


def _failure(error: TapgateError) -> Result:
    return {"ok": False, "error": {"code": error.code, "message": str(error)}}


def _parse(payload: bytes) -> dict[str, Any]:
    def not_json(constant: str) -> NoReturn:
        raise ValueError(constant)

    if len(payload) > MAX_BYTES:
        raise Invalid(["request"], f"larger than the limit of {MAX_BYTES} bytes")
    try:
        fields = json.loads(payload, parse_constant=not_json)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise Invalid(["request"], "expected a JSON object with the action's fields")
    # 1e999 is JSON, but would come back as Infinity, which is not.
    if isinstance(fields.get("id"), dict | list) or fields.get("id") in (math.inf, -math.inf):
        raise Invalid(["id"], "expected text or a number")
    return fields
