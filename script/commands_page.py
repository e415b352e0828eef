"""The text of docs/commands.md, made from the models' command tables."""

from collections.abc import Sequence
from typing import Any

from script.markdown import table
from tapgate.actions.commands import MAX_STEPS
from tapgate.protocols.command import Command, Trait
from tapgate.readers.driver import Driver
from tapgate.readers.models import MODELS

_INTRODUCTION = f"""\
<!-- Written by script/generate from the command tables. -->
# Commands

[`run_command`](actions.md#run_command) runs any command of a [reader](readers.md)'s manual by its
name. The code finds it in the manual, which says what it does.

```sh
tapgate run-command --port /dev/ttyUSB0 --command read_eeprom --fields '{{address: 0, size: 16}}'
tapgate run-command --port /dev/ttyUSB0 --command rats \\
  --then '[{{command: send_apdu, fields: {{apdu: "0084000008"}}}}]'
```

- Every field is required. Bytes are hex. A key is a key's name, and in a shell also hex.
- In `key_id`, bit 0 chooses key B. Bit 1 uses the stored key whose index is in bits 2 to 6.
- Unless the first command is one that finds a card, a type A card is selected before it.
- Scanning resumes after each call and undoes selections, authentication, mode and idle. Put the
  commands that belong together in `then`; a call runs {MAX_STEPS} at most, and stops at a failure.
- All commands of a call are checked before the first is sent. A risky one needs `confirm`, which
  is `--yes` in a shell. So does writing a trailer. Block 0, malformed access bits and a value in
  a trailer are refused even then.
- Keys in a trailer that was read are masked. Home Assistant records the data of every call, so
  write a trailer, whose `data` holds keys, from a shell, or use `change_keys`.
"""
_NOTES = {
    Trait.FINDS_CARD: "Finds a card",
    Trait.PERMANENT: "Needs `confirm`: cannot be undone",
    Trait.CUTS_LINK: "Needs `confirm`: can cut the link",
    Trait.WRITES_BLOCKS: "Writes blocks",
    Trait.WRITES_PAGE: "Needs `confirm` outside the pages of plain data",
    Trait.WRITES_SR: "Needs `confirm` outside the blocks of plain data",
    Trait.PERSONAL: "Refused: use `read_resident_id`",
}


def _row(command: Command[..., Any]) -> Sequence[str]:
    return (
        f"`{command.name}`",
        f"`{command.code:02X}`",
        "; ".join(f"`{each.name}`: {each.takes}" for each in command.parameters),
        ". ".join(note for trait, note in _NOTES.items() if trait in command.traits),
    )


def _section(driver: type[Driver]) -> str:
    rows = map(_row, sorted(driver.commands, key=lambda command: command.code))
    return f"## {driver.name}\n\n" + table(("Command", "Code", "Fields", "Notes"), rows)


def commands_page() -> str:
    return "\n".join((_INTRODUCTION, *(_section(MODELS[name]) for name in sorted(MODELS))))
