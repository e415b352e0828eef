"""A stand-in for an ESPHome device with a serial proxy. It speaks the unencrypted native API."""

import asyncio
from contextlib import suppress

from aioesphomeapi import api_pb2 as api
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO

from custom_components.tapgate.lib.tapgate.simulator.wire import Wire

_NUMBERS = {kind: number for number, kind in MESSAGE_TYPE_TO_PROTO.items()}


def _varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)


async def _read_varint(stream):
    [byte] = await stream.readexactly(1)
    return byte if byte < 128 else byte & 127 | await _read_varint(stream) << 7


class EsphomeDevice(Wire):
    """Its second proxy, NFC, has the module behind it."""

    tcp_port = 0
    baud = None
    subscriber = None

    @property
    def port(self):
        return f"esphome://127.0.0.1:{self.tcp_port}/?port_name=NFC"

    async def plug_in(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", self.tcp_port)
        self.tcp_port = self._server.sockets[0].getsockname()[1]

    async def unplug(self):
        self._server.close()
        self._server.abort_clients()
        await self._server.wait_closed()

    def send(self, data):
        if self.subscriber:
            self._tell(self.subscriber, api.SerialProxyDataReceived(instance=1, data=data))

    def _host_has_rate(self, baud):
        return baud == self.baud

    def _tell(self, client, message):
        data = message.SerializeToString()
        client.write(b"\0" + _varint(len(data)) + _varint(_NUMBERS[type(message)]) + data)

    async def _serve(self, stream, client):
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while await stream.readexactly(1) == b"\0":
                size, number = await _read_varint(stream), await _read_varint(stream)
                request = MESSAGE_TYPE_TO_PROTO[number].FromString(await stream.readexactly(size))
                if (answer := self._answer(client, request)) is not None:
                    self._tell(client, answer)
        if self.subscriber is client:
            self.subscriber = None
        client.close()

    def _answer(self, client, request):
        def done(kind):
            return api.SerialProxyRequestResponse(instance=1, type=kind)

        match request:
            case api.HelloRequest():
                return api.HelloResponse(api_version_major=1, api_version_minor=17, name="porch")
            case api.DeviceInfoRequest():
                proxies = [api.SerialProxyInfo(name=name) for name in ("Meter", "NFC")]
                return api.DeviceInfoResponse(
                    name="porch", mac_address="02:00:00:00:00:01", serial_proxies=proxies
                )
            case api.ListEntitiesRequest():
                return api.ListEntitiesDoneResponse()
            case api.PingRequest():
                return api.PingResponse()
            case api.DisconnectRequest():
                return api.DisconnectResponse()
            case api.SerialProxyRequest(instance=1):
                subscribes = request.type == api.SERIAL_PROXY_REQUEST_TYPE_SUBSCRIBE
                self.subscriber = client if subscribes else None
                return done(request.type)
            case api.SerialProxySetModeRequest(instance=1):
                return done(api.SERIAL_PROXY_REQUEST_TYPE_SET_MODE)
            case api.SerialProxyConfigureRequest(instance=1):
                self.baud = request.baudrate
                return done(api.SERIAL_PROXY_REQUEST_TYPE_CONFIGURE)
            case api.SerialProxyWriteRequest(instance=1) if client is self.subscriber:
                self._deliver(request.data)
        return None
