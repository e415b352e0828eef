"""The `mqtt` section of the gateway's file."""

import ssl
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import voluptuous as vol

from tapgate import schema
from tapgate.access.locks import topic
from tapgate.actions import ACTIONS
from tapgate.actions.action import Channel
from tapgate.schema import Check

from .yaml_file import path_from

DISCOVERY_PREFIX = "homeassistant"
SERVABLE = {name: action for name, action in ACTIONS.items() if Channel.MQTT in action.channels}


@dataclass(frozen=True)
class BrokerSettings:
    host: str
    port: int
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: ssl.SSLContext | None = None
    allow: tuple[str, ...] = ()
    protocol: str | None = None
    # The prefix, or None if there is to be no discovery.
    discovery: str | None = DISCOVERY_PREFIX


def broker_settings(folder: Path) -> Check[BrokerSettings]:
    """Relative paths start at `folder`."""
    fields = schema.section(
        {"host": host},
        {
            "port": schema.integer(1, 65535),
            "username": schema.text,
            "password": schema.text,
            "tls": _tls(folder),
            "protocol": schema.choice(("5", "3.1.1")),
            "discovery": _discovery,
            "allow": schema.many(lambda raw: schema.member(SERVABLE, "action")(raw).name),
        },
    )

    def check(raw: object) -> BrokerSettings:
        given = fields(raw)
        schema.refuse_empty(raw, "tls", "write true, or a mapping with ca, cert and key")
        if "password" in given and "username" not in given:
            raise vol.Invalid("a password needs a username", ["password"])
        return BrokerSettings(**{"port": 8883 if given.get("tls") else 1883, **given})

    return check


def host(raw: object) -> str:
    name = schema.text(raw).strip()
    try:
        usable = bool(name.encode("idna")) and "/" not in name and name.count(":") != 1
    except UnicodeError:
        usable = False
    if not usable:
        raise ValueError("expected a host name or address alone; the port is an option of its own")
    return name


def _discovery(raw: object) -> str | None:
    with suppress(ValueError):
        return DISCOVERY_PREFIX if schema.flag(raw) else None
    with suppress(ValueError):
        return topic(schema.text(raw).strip().rstrip("/"))
    raise ValueError("expected true, false, or a topic prefix without + or #")


def _tls(folder: Path) -> Check[ssl.SSLContext | None]:
    path = partial(path_from, folder)
    files = schema.section({}, {"ca": path, "cert": path, "key": path})

    def check(raw: Any) -> ssl.SSLContext | None:
        if isinstance(raw, str):
            return ssl.create_default_context() if schema.flag(raw) else None
        given = files(raw)
        if "key" in given and "cert" not in given:
            raise vol.Invalid("a key needs its cert", ["key"])
        loading = "ca"
        try:
            context = ssl.create_default_context(cafile=given.get("ca"))
            # Python 3.13 turned this on. It refuses most home-made authorities.
            context.verify_flags &= ~ssl.VERIFY_X509_STRICT
            if "cert" in given:
                loading = "cert"
                context.load_cert_chain(given["cert"], given.get("key"), password="")
        except OSError as error:
            problem = f"expected readable, unencrypted PEM files ({error.strerror})"
            raise vol.Invalid(problem, [loading]) from None
        return context

    return check
