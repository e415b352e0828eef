"""The panel's end of a websocket."""

import asyncio


class Refusal(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code, self.key = error["code"], error.get("translation_key")


class Panel:
    def __init__(self, socket):
        self.socket = socket
        self._sent = 0
        self._heard = []

    async def send(self, kind, **fields):
        self._sent += 1
        await self.socket.send_json({"id": self._sent, "type": kind, **fields})
        return self._sent

    async def _next(self, wanted):
        async with asyncio.timeout(30):
            while not (found := next(filter(wanted, self._heard), None)):
                self._heard.append(await self.socket.receive_json())
        return found

    async def answer(self, number):
        message = await self._next(lambda m: (m["id"], m["type"]) == (number, "result"))
        if not message["success"]:
            raise Refusal(message["error"])
        return message["result"]

    async def ask(self, command, **fields):
        return await self.answer(await self.send(f"tapgate/{command}", **fields))

    async def run(self, action, **fields):
        return await self.ask("run", action=action, fields=fields)

    async def edit(self, *path, was=None, value=None):
        await self.ask("edit", changes=[{"path": path, "was": was, "value": value}])

    async def news(self, part, fits=bool):
        """The subscription's next message in which this part fits."""
        message = await self._next(lambda m: part in m.get("event", ()) and fits(m["event"][part]))
        return message["event"].pop(part)
