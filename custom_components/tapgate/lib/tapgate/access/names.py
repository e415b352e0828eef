"""At the hub, a gateway's door or reader is called `<gateway>/<its id there>`."""

# The options of a door that only the gateway's own file has.
WIRING = ("lock", "contact", "exit_button", "emergency_release")
# Those that the hub's policy repeats from it.
READERS = ("reader", "exit_reader")


def at_hub(gateway: str, name: str) -> str:
    return f"{gateway}/{name}"


def gateway_of(name: str) -> str | None:
    gateway, slash, _ = name.partition("/")
    return gateway if slash else None


def at_gateway(name: str) -> str:
    return name.partition("/")[2]
