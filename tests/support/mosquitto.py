"""A real Mosquitto on loopback, and a client that watches it."""

import asyncio
import getpass
import json
import shutil
import signal
import socket
import subprocess

from paho.mqtt import client as paho

from tests.support.waiting import until


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Mosquitto:
    """`port` is open to all. `settings` may add listeners of their own."""

    def __init__(self, folder, settings=""):
        self.port = free_port()
        self._file = folder / "mosquitto.conf"
        self._file.write_text(
            f"user {getpass.getuser()}\nper_listener_settings true\nset_tcp_nodelay true\n"
            f"persistence true\npersistence_location {folder}/\n"
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\n{settings}"
        )
        self._process = None
        self._watchers = []

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *_):
        for watcher in self._watchers:
            watcher.close()
        self.stop()

    async def start(self):
        command = [shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-c", self._file]
        self._process = await asyncio.to_thread(
            subprocess.Popen, command, stderr=subprocess.DEVNULL
        )
        await until(self._listens)

    def _listens(self):
        assert self._process.poll() is None, "Mosquitto exited"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def stop(self):
        self.thaw()
        self._process.terminate()
        self._process.wait()

    def freeze(self):
        self._process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self._process.send_signal(signal.SIGCONT)

    async def watch(self, port=None, **options):
        watcher = Watcher(port or self.port, f"watcher-{len(self._watchers)}", **options)
        self._watchers.append(watcher)
        await until(lambda: watcher.subscribed)
        return watcher


class Watcher:
    """Sees every topic. Its session outlasts a restart of the broker, so it misses no QoS 1."""

    def __init__(self, port, name, prepare=lambda client: None):
        self.messages = []
        self.subscribed = False
        self._ids = iter(range(1, 10**6))
        client = self.client = paho.Client(paho.CallbackAPIVersion.VERSION2, name, False)
        client.on_connect = lambda *_: self.subscribed or client.subscribe("#", qos=1)
        client.on_subscribe = lambda *_: setattr(self, "subscribed", True)
        client.on_message = lambda _client, _data, message: self.messages.append(message)
        client.reconnect_delay_set(0.05, 0.05)
        prepare(client)
        client.connect("127.0.0.1", port)
        client.loop_start()

    def close(self):
        self.client.disconnect()
        self.client.loop_stop()

    def on(self, topic):
        return [message for message in list(self.messages) if message.topic == topic]

    def texts(self, topic):
        return [message.payload.decode() for message in self.on(topic)]

    def bodies(self, topic):
        return [json.loads(text) for text in self.texts(topic)]

    def latest(self, start):
        """What the topics that begin so hold now, if all their messages are retained ones."""
        last = {m.topic: m.payload for m in list(self.messages) if m.topic.startswith(start)}
        return {topic: payload for topic, payload in last.items() if payload}

    async def sees(self, topic, last):
        await until(lambda: self.texts(topic)[-1:] == [last], 30)

    async def ask(self, base, action, payload=None, **fields):
        """Send a request, and return its response."""
        topic = f"{base}/response/{action}"
        before = len(self.on(topic))
        fields = {"id": next(self._ids), **fields}
        self.client.publish(f"{base}/request/{action}", payload or json.dumps(fields))
        [response] = await until(lambda: self.bodies(topic)[before:], 30)
        assert payload or response["id"] == fields["id"]
        return response
