"""Home Assistant's REST and websocket APIs, as its owner uses them."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import Any, TypeVar

import aiohttp

from .errors import HassError

T = TypeVar("T")
Json = dict[str, Any]

# Generous, since a first call may have to install an integration's requirements.
WAIT_SECONDS = 120.0


async def eventually(
    probe: Callable[[], Awaitable[T | None]], what: str, seconds: float = WAIT_SECONDS
) -> T:
    """Ask until the answer is true, and return it."""
    deadline = time.monotonic() + seconds
    while not (answer := await probe()):
        if time.monotonic() > deadline:
            raise HassError(f"Waited {seconds:g} seconds in vain for {what}.")
        await asyncio.sleep(0.1)
    return answer


class Client:
    """Holds no connection between calls, so it outlives a restart of Home Assistant."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._client_id = f"{url}/"
        self._tokens: Json = {}
        self._expires = 0.0

    async def onboard(self, username: str, password: str) -> None:
        """Make the owner, and log in."""
        owner = {"name": username.title(), "username": username, "password": password}
        made = await self._http(
            "POST",
            "/api/onboarding/users",
            json={**owner, "client_id": self._client_id, "language": "en"},
        )
        await self._grant(grant_type="authorization_code", code=made["auth_code"])

    def browser_tokens(self) -> str:
        """A browser is logged in when `localStorage.hassTokens` holds this."""
        place = {"hassUrl": self.url, "clientId": self._client_id}
        return json.dumps({**self._tokens, **place, "expires": self._expires * 1000})

    async def answers(self) -> bool:
        try:
            await self._http("GET", "/manifest.json")
        except HassError:
            return False
        return True

    async def rest(self, method: str, path: str, body: Json | None = None) -> Any:
        headers = {"Authorization": f"Bearer {await self._access_token()}"}
        return await self._http(method, f"/api/{path}", json=body, headers=headers)

    async def command(self, kind: str, **fields: Any) -> Any:
        """Send one websocket command, and return its result."""
        async with self._websocket(kind, fields) as (result, _):
            return result

    async def call(self, action: str, *, response: bool = False, **data: Any) -> Any:
        """Perform an action such as `lock.unlock`."""
        domain, service = action.split(".")
        result = await self.command(
            "call_service",
            domain=domain,
            service=service,
            service_data=data,
            return_response=response,
        )
        return result.get("response")

    async def state(self, entity_id: str) -> str | None:
        states = await self.rest("GET", "states")
        return next((s["state"] for s in states if s["entity_id"] == entity_id), None)

    async def wait_for_state(self, entity_id: str, *wanted: str) -> None:
        async def reached() -> bool:
            return await self.state(entity_id) in wanted

        await eventually(reached, f"{entity_id} to be {' or '.join(wanted)}")

    @asynccontextmanager
    async def events(self) -> AsyncIterator[AsyncIterator[Json]]:
        """Every event on the bus from now on, in order, until Home Assistant stops."""
        async with self._websocket("subscribe_events", {}) as (_, socket):
            yield (
                message.json()["event"]
                async for message in socket
                if message.type is aiohttp.WSMsgType.TEXT
            )

    async def config_flow(self, domain: str, *answers: Json) -> Json:
        """Answer a config flow's steps in turn, and return the entry that it makes."""
        done = await self._flow("config/config_entries/flow", domain, answers)
        entry: Json = done["result"]
        return entry

    async def options_flow(self, entry_id: str, *answers: Json) -> None:
        await self._flow("config/config_entries/options/flow", entry_id, answers)

    async def _flow(self, path: str, handler: str, answers: tuple[Json, ...]) -> Json:
        step: Json = await self.rest("POST", path, {"handler": handler})
        for answer in answers:
            if step["type"] not in ("form", "menu") or step.get("errors"):
                break
            step = await self.rest("POST", f"{path}/{step['flow_id']}", answer)
        if step["type"] != "create_entry":
            why = step.get("errors") or step.get("reason") or "it asks for more"
            raise HassError(f"The flow of {handler} ended at step {step.get('step_id')}: {why}")
        return step

    async def _access_token(self) -> str:
        if time.time() > self._expires - WAIT_SECONDS:
            await self._grant(
                grant_type="refresh_token", refresh_token=self._tokens["refresh_token"]
            )
        return str(self._tokens["access_token"])

    async def _grant(self, **form: str) -> None:
        form["client_id"] = self._client_id
        self._tokens |= await self._http("POST", "/auth/token", data=form)
        self._expires = time.time() + self._tokens["expires_in"]

    async def _http(self, method: str, path: str, **options: Any) -> Any:
        async with self._session(path) as session:
            reply = await session.request(method, path, **options)
            if not reply.ok:
                raise HassError(f"{method} {path} was refused: {await reply.text()}")
            return await reply.json(content_type=None)

    @asynccontextmanager
    async def _websocket(
        self, kind: str, fields: Json
    ) -> AsyncIterator[tuple[Any, aiohttp.ClientWebSocketResponse]]:
        token = await self._access_token()
        async with self._session(kind) as session, session.ws_connect("/api/websocket") as socket:

            async def receive() -> Json:
                message = await socket.receive(WAIT_SECONDS)
                if message.type is not aiohttp.WSMsgType.TEXT:
                    raise HassError(f"Home Assistant hung up on {kind}.")
                return dict(message.json())

            await receive()
            await socket.send_json({"type": "auth", "access_token": token})
            if (await receive())["type"] != "auth_ok":
                raise HassError("Home Assistant does not accept the owner's token.")
            await socket.send_json({"id": 1, "type": kind, **fields})
            reply = await receive()
            if not reply["success"]:
                raise HassError(f"{kind} was refused: {reply['error']['message']}")
            yield reply["result"], socket

    @asynccontextmanager
    async def _session(self, what: str) -> AsyncIterator[aiohttp.ClientSession]:
        timeout = aiohttp.ClientTimeout(total=WAIT_SECONDS)
        try:
            async with aiohttp.ClientSession(self.url, timeout=timeout) as session:
                yield session
        except (aiohttp.ClientError, TimeoutError) as error:
            raise HassError(f"Home Assistant did not answer {what}: {error!r}") from error
