"""Where the two sides meet on a broker. Frames go at QoS 0, and are never retained."""

from .. import schema


def level(raw: object) -> str:
    """A check for an id that becomes one level of a topic."""
    name = schema.identifier(raw)
    if any(character in name for character in "/+#") or not name.isprintable():
        raise ValueError("this id becomes part of MQTT topics, so it cannot contain /, + or #")
    return name


def base(gateway: str) -> str:
    return f"tapgate/{gateway}"


def to_hub(gateway: str) -> str:
    return f"{base(gateway)}/link/up"


def to_gateway(gateway: str) -> str:
    return f"{base(gateway)}/link/down"


def status(gateway: str) -> str:
    return f"{base(gateway)}/status"
