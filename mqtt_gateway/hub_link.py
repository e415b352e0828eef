"""The gateway's end of the sealed link, on the broker."""

import asyncio
import logging

from tapgate.fleet import topics
from tapgate.fleet.membership import Membership

from .broker import Broker
from .connection import BrokerError, Connection

_LOGGER = logging.getLogger(__name__)


class HubLink:
    def __init__(self, gateway_id: str, membership: Membership, broker: Broker) -> None:
        self._topic = topics.to_gateway(gateway_id)
        self.end = membership.connect(
            gateway_id, lambda frame: broker.publish(topics.to_hub(gateway_id), frame)
        )

    async def serve(self, connection: Connection) -> None:
        """Until it is cancelled. No session outlasts its connection."""
        try:
            await connection.subscribe(self._topic)
            self.end.call()
            await asyncio.Event().wait()
        except BrokerError as error:
            _LOGGER.warning("Home Assistant cannot reach this gateway: %s", error)
        finally:
            self.end.drop()

    def receive(self, topic: str, payload: bytes) -> None:
        if topic == self._topic:
            self.end.receive(payload)
