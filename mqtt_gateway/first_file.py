"""The text of a gateway's first file."""

import json
from collections.abc import Sequence
from pathlib import Path

from tapgate.readers.config import ReaderConfig

_TEMPLATE = """\
# A Tapgate gateway. To use an example, remove the `# ` from the start of its lines.
# `tapgate check` tells whether the file is good, and a running gateway reloads it by itself.

# Names this gateway in MQTT topics. Each gateway on a broker needs its own.
id: {id}
# The audit log, the counts and the site key are kept here.
state_dir: {state_dir}

# A wired door needs no broker. Home Assistant and MQTT locks do.
{mqtt}
#   username: {id}
#   password: !file broker-password
#   tls: true

{readers}

# A lock is a GPIO line, an MQTT topic, or the relay on a MUT100. Check the line before you use it.
# Without `require`, a card's UID alone opens the door, and a UID is easily copied.
# doors:
#   front:
#     reader: reader1
#     lock: {{gpio: {{chip: 0, line: 17}}}}
#     require: issued

# After `tapgate pair`, Home Assistant's people and rules take the place of these.
# people:
#   ada: {{name: Ada, cards: [BD-32-30-63], groups: [family]}}
# rules:
#   - {{groups: [family], doors: [front]}}
"""
_NO_READERS = """\
# No reader answered, so add yours here. `tapgate probe PORT` says what to check.
readers: {
#   reader1: {port: /dev/ttyUSB0},
}"""


def first_file(
    gateway_id: str, state_dir: Path, broker: str | None, readers: Sequence[ReaderConfig]
) -> str:
    found = (f"  reader{n}: {{{_options(reader)}}}" for n, reader in enumerate(readers, 1))
    return _TEMPLATE.format(
        id=_quoted(gateway_id),
        state_dir=_quoted(state_dir),
        mqtt=f"mqtt:\n  host: {_quoted(broker)}" if broker else "# mqtt:\n#   host: broker.local",
        readers="\n".join(("readers:", *found)) if readers else _NO_READERS,
    )


def _options(reader: ReaderConfig) -> str:
    return f"port: {_quoted(reader.port)}, model: {reader.model}"


def _quoted(value: object) -> str:
    return json.dumps(str(value), ensure_ascii=False)
