"""Stand-ins for smbus2, spidev, hidapi and gpiod, with a simulated module behind each.

Each replaces only what would reach the kernel, and fails in the ways that its library does.
"""

import asyncio
import ctypes
import errno
import os
import select
import socket
import sys
import threading
from collections import defaultdict, deque
from types import SimpleNamespace

import gpiod
import smbus2
from gpiod.line import Bias, Direction, Edge, Value

from tapgate.protocols.jmy_frames import JCP04
from tapgate.simulator.wire import Wire


def os_error(number):
    return OSError(number, os.strerror(number))


def device_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("tapgate-device")]


class StandIn(Wire):
    """`unplug` takes the device from the system, as when a USB adapter is pulled out."""

    def __init__(self, monkeypatch, *modules):
        super().__init__(modules)
        self.handles = set()
        self.refusal = None
        # While it is clear, calls are stuck in the kernel.
        self.running = threading.Event()
        self.running.set()
        self._loop = asyncio.get_running_loop()
        self._plugged_in = False
        self._live = set()
        self._install(monkeypatch)

    async def plug_in(self):
        self._plugged_in = True

    async def unplug(self):
        self._plugged_in = False
        self._live.clear()

    def _block(self):
        assert threading.current_thread() is not threading.main_thread()
        assert self.running.wait(30)

    def _open(self, handle, exists):
        self.handles.add(handle)
        self._block()
        if self.refusal or not (exists and self._plugged_in):
            self.handles.discard(handle)
            raise os_error(self.refusal or errno.ENOENT)
        self._live.add(handle)

    def _use(self, handle, gone=errno.ENODEV):
        self._block()
        if handle not in self._live:
            raise os_error(gone)

    def _close(self, handle):
        self._block()
        self.handles.discard(handle)
        self._live.discard(handle)

    def _pass_on(self, data):
        self._loop.call_soon_threadsafe(self._deliver, bytes(data))


class I2cBus(StandIn):
    port = "i2c://1"

    def _install(self, monkeypatch):
        [self.module] = self.modules
        self.module.framing = JCP04
        self.attached = True
        # Errors for the next writes, which the module takes all the same.
        self.write_errors = []
        self._busy, self._reply = False, b""
        monkeypatch.setattr(smbus2.SMBus, "open", lambda bus, number: self._open(bus, number == 1))
        monkeypatch.setattr(smbus2.SMBus, "close", lambda bus: self._close(bus))
        monkeypatch.setattr(smbus2.SMBus, "i2c_rdwr", lambda bus, part: self._transfer(bus, part))

    def send(self, data):
        self._busy, self._reply = False, data

    def _transfer(self, bus, message):
        self._use(bus)
        if self._busy or not self.attached or message.addr << 1 != self.module.i2c_address:
            raise os_error(errno.EREMOTEIO)
        if message.flags & smbus2.smbus2.I2C_M_RD:
            # A read that stops early loses the rest, and one that goes on finds the bus high.
            reply, self._reply = self._reply, b""
            ctypes.memmove(message.buf, reply.ljust(message.len, b"\xff"), message.len)
            return
        self._busy = True
        self._pass_on(bytes(message))
        if self.write_errors:
            raise os_error(self.write_errors.pop())


class SpiBus(StandIn):
    port = "spi://0.1"

    def _install(self, monkeypatch):
        bus = self
        self.attached = True
        self._busy, self._reply = False, b""
        self._slave = self._serve()
        self._miso = next(self._slave)

        class SpiDev:
            mode = 0

            def open(self, number, device):
                bus._open(self, (number, device) == (0, 1))

            def close(self):
                bus._close(self)

            def xfer2(self, values, speed_hz=0, delay_usecs=0):
                bus._use(self, errno.ESHUTDOWN)
                assert (self.mode, len(values)) == (3, 1)
                assert 0 < speed_hz <= 8_000_000
                assert delay_usecs >= 3
                if not bus.attached:
                    return [0xFF]
                miso, bus._miso = bus._miso, bus._slave.send(values[0])
                return [miso]

        monkeypatch.setitem(sys.modules, "spidev", SimpleNamespace(SpiDev=SpiDev))

    def send(self, data):
        self._reply, self._busy = data, False

    def _serve(self):
        """Yields the byte that the module shifts out, and is sent the one that it shifts in."""
        while True:
            instruction = yield 0
            if instruction == 0x04:
                yield 0x41 if self._busy else 0x08 if self._reply else 0x42
            elif instruction == 0x10:
                assert not self._busy
                frame = bytearray()
                while len(frame) < 7 + int.from_bytes(frame[5:7]):
                    frame.append((yield 0))
                self._busy, self._reply = True, b""
                self._pass_on(frame)
            else:
                assert instruction == 0x20
                reply, self._reply = self._reply, b""
                for byte in reply:  # noqa: UP028 (bytes cannot be sent to)
                    yield byte


class HidDevice(StandIn):
    port = "hid://1A2B:3c4d"

    def _install(self, monkeypatch):
        usb = self
        self.paths = [b"/nonexistent/hidraw0"]
        self._reports = deque(maxlen=64)

        class Device:
            blocking = True

            def open_path(self, path):
                try:
                    usb._open(self, path in usb.paths)
                except OSError:
                    raise OSError("open failed") from None
                usb._reports.clear()

            def close(self):
                usb._close(self)

            def set_nonblocking(self, on):
                self.blocking = not on

            def write(self, data):
                assert (len(data), data[0]) == (65, 0)
                try:
                    usb._use(self)
                except OSError:
                    return -1
                usb._pass_on(data[1:])
                return len(data)

            def read(self, max_length):
                assert not self.blocking
                usb._use(self)
                return list(usb._reports.popleft()[:max_length]) if usb._reports else []

        def find(vendor_id, product_id):
            there = usb._plugged_in and (vendor_id, product_id) == (0x1A2B, 0x3C4D)
            return [{"path": path} for path in usb.paths if there]

        monkeypatch.setitem(sys.modules, "hidraw", SimpleNamespace(device=Device, enumerate=find))

    def send(self, data):
        self._reports.extend(data[n : n + 64].ljust(64, b"\0") for n in range(0, len(data), 64))


class _Chip(StandIn):
    async def unplug(self):
        woken = tuple(self._live)
        await super().unplug()
        for request in woken:
            request.wake()


class GpioChip(_Chip):
    """Chip 0, with a Wiegand reader's D0 on line 17 and its D1 on line 27."""

    port = "wiegand://0/17/27"

    def _install(self, monkeypatch):
        monkeypatch.setattr(gpiod, "request_lines", self._request_lines)

    def _request_lines(self, path, config, consumer=None, event_buffer_size=None):
        [(lines, settings)] = config.items()
        assert (settings.direction, settings.edge_detection) == (Direction.INPUT, Edge.FALLING)
        if max(lines) > 53:
            raise ValueError("line offset of out range")
        request = _LineRequest(self, event_buffer_size or 16 * len(lines))
        self._open(request, path == "/dev/gpiochip0")
        request.start()
        return request

    def edges(self, bits, after=0.0):
        """The edges of a burst that begins this many seconds from now."""
        start = round((self._loop.time() + after) * 1e9)
        falling = gpiod.EdgeEvent.Type.FALLING_EDGE.value
        return [
            gpiod.EdgeEvent(falling, start + n * 2_000_000, {"0": 17, "1": 27}[bit], 0, 0)
            for n, bit in enumerate(bits)
        ]

    def send(self, data):
        for request in self._live:
            request.queued.extend(data)
            request.wake()

    async def burst(self, bits):
        """Send each bit in its time, and then wait until the same number is a new tap."""
        for edge in self.edges(bits):
            self.send([edge])
            await asyncio.sleep(0.002)
        await asyncio.sleep(0.6)


class GpioLines(_Chip):
    """Chip 0, with relays and switches on its lines. A switch pulls its line to ground."""

    port = send = None

    def _install(self, monkeypatch):
        self.grounded = set()
        # Each line that was an output, with the levels that it was given in turn.
        self.driven = defaultdict(list)
        monkeypatch.setattr(gpiod, "request_lines", self._request_lines)

    def _request_lines(self, path, config, consumer=None, event_buffer_size=None):
        [((line,), settings)] = config.items()
        if line > 53:
            raise ValueError("line offset of out range")
        if any(other.line == line for other in tuple(self._live)):
            raise os_error(errno.EBUSY)
        request = _OneLine(self, event_buffer_size or 16, line)
        request.start()
        try:
            self._open(request, path == "/dev/gpiochip0")
        except OSError:
            request.release()
            raise
        if settings.direction is Direction.OUTPUT:
            request.set_value(line, settings.output_value)
        else:
            assert (settings.bias, settings.edge_detection) == (Bias.PULL_UP, Edge.BOTH)
            # The pull-up takes a moment, and the kernel reports the rise after the debounce.
            delay = settings.debounce_period.total_seconds()
            self._loop.call_soon_threadsafe(self._loop.call_later, delay, request.follow)
        return request

    def switch(self, line, *, closed):
        (self.grounded.add if closed else self.grounded.discard)(line)
        for request in tuple(self._live):
            if request.line == line:
                request.follow()


class _LineRequest:
    """Its descriptor is readable while edges are queued, and once the chip is gone."""

    def __init__(self, chip, size):
        self._chip = chip
        self.queued = deque(maxlen=size)

    def start(self):
        self._ours, self._kernels = socket.socketpair()
        self._ours.setblocking(False)
        self.fd = self._ours.fileno()

    def wake(self):
        self._kernels.send(b".")

    def read_edge_events(self):
        if self not in self._chip._live:
            raise os_error(errno.ENODEV)
        assert self.queued, "this would block"
        edges = [self.queued.popleft() for _ in range(min(len(self.queued), 64))]
        if not self.queued:
            self._ours.recv(4096)
        return edges

    def release(self):
        self._chip._close(self)
        self._ours.close()
        self._kernels.close()


class _OneLine(_LineRequest):
    def __init__(self, chip, size, line):
        super().__init__(chip, size)
        self.line = line
        self._high = False

    def follow(self):
        if self in self._chip._live and self._high != (self.line not in self._chip.grounded):
            self._high = not self._high
            kinds = gpiod.EdgeEvent.Type
            kind = kinds.RISING_EDGE if self._high else kinds.FALLING_EDGE
            self.queued.append(gpiod.EdgeEvent(kind.value, 0, self.line, 0, 0))
            self.wake()

    def wait_edge_events(self, timeout=None):
        return bool(select.select([self.fd], [], [], timeout)[0])

    def get_value(self, line):
        self._chip._use(self)
        assert line == self.line
        return Value.ACTIVE if self._high else Value.INACTIVE

    def set_value(self, line, value):
        self._chip._use(self)
        assert line == self.line
        self._chip.driven[line].append(int(value is Value.ACTIVE))
