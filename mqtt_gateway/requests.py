"""Serving `request/<action>`."""

import json
import logging
from collections.abc import Callable, Collection
from typing import Any, NoReturn

from tapgate import schema
from tapgate.actions.action import Call, Channel, Result
from tapgate.errors import Invalid, Refused, TapgateError, UsageError
from tapgate.site import Site
from tapgate.tasks import Tasks

from .broker_settings import SERVABLE

_LOGGER = logging.getLogger(__name__)

MAX_BYTES = 16_384
MAX_AT_ONCE = 16


class NotAllowed(Refused):
    code = "not_allowed"
    template = "This gateway does not serve {action}. Add it to mqtt.allow in the gateway's file."


class UnknownAction(UsageError):
    code = "unknown_action"
    template = "There is no such action; {advice}"


class TooManyRequests(TapgateError):
    code = "busy"
    template = "The gateway is already working on {limit} requests. Wait for their responses."


class Requests:
    def __init__(
        self, site: Site, allowed: Collection[str], respond: Callable[[str, Result], None]
    ) -> None:
        self._call = Call(site, Channel.MQTT, "mqtt")
        self._allowed = allowed
        self._respond = respond
        self.tasks = Tasks()

    def receive(self, name: str, payload: bytes) -> None:
        request_id = None
        try:
            fields = _parse(payload)
            request_id = fields.pop("id", None)
            if name not in SERVABLE:
                raise UnknownAction(advice=schema.one_of(SERVABLE, name))
            if name not in self._allowed:
                raise NotAllowed(action=name)
            if len(self.tasks) >= MAX_AT_ONCE:
                raise TooManyRequests(limit=MAX_AT_ONCE)
        except TapgateError as error:
            self._fail(name, request_id, error)
        else:
            self.tasks.start(self._serve(name, request_id, fields))

    async def _serve(self, name: str, request_id: object, fields: dict[str, Any]) -> None:
        action = SERVABLE[name]
        try:
            reader = None
            if action.needs_reader:
                known = schema.section({"reader": schema.member(self._call.site.readers, "reader")})
                reader = schema.validate(known, {"reader": fields.pop("reader", None)})["reader"]
            result = await action.run(self._call, fields, reader)
        except TapgateError as error:
            self._fail(name, request_id, error)
        except Exception:
            _LOGGER.exception("Request %s crashed", name)
            self._fail(name, request_id, TapgateError(problem="See the gateway's log."))
        else:
            self._respond(name, {"id": request_id, "ok": True, "result": result})

    def _fail(self, name: str, request_id: object, error: TapgateError) -> None:
        details = {"code": error.code, "message": str(error)}
        self._respond(name, {"id": request_id, "ok": False, "error": details})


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
    if isinstance(fields.get("id"), dict | list):
        raise Invalid(["id"], "expected text or a number")
    return fields
