"""Actions on the site key."""

import asyncio
from collections import Counter
from dataclasses import replace

from ..access.vault_contents import Contents, Standing
from ..cards.issued.key_export import export_key, import_key
from ..cards.issued.site_key import MAX_VERSION
from ..errors import NeedsConfirmation
from ..files import decode
from .action import Action, Call, Channel, Result, Subject
from .fields import CONFIRM, Document, Field, Number, Secret

# Home Assistant would record the passphrase, and a broker would show it.
_PRIVATE = frozenset({Channel.PANEL, Channel.SHELL})
_NOT_MQTT = frozenset(Channel) - {Channel.MQTT}
_PASSPHRASE = Field("passphrase", "Passphrase", "At least 12 characters.", Secret(), required=True)


def _cards_by_version(contents: Contents) -> Counter[int]:
    valid = (entry for entry in contents.cards.values() if entry.standing is Standing.VALID)
    return Counter(entry.issued.key_version for entry in valid if entry.issued)


async def _get(call: Call) -> Result:
    contents = call.site.vault.contents
    key, cards = contents.key, _cards_by_version(contents)
    versions = [{**v, "cards": cards[v["version"]]} for v in key.describe()] if key else []
    return {"versions": versions, "exported": bool(key and contents.exported >= key.current.number)}


async def _rotate(call: Call) -> Result:
    vault = call.site.vault
    await vault.change(lambda now: replace(now, key=now.key.rotate() if now.key else None))
    version = (await vault.site_key()).current.number
    await call.site.record("site_key_rotated", version=version, by=call.by)
    return {"version": version}


async def _retire(call: Call, version: int, confirm: bool) -> Result:
    vault = call.site.vault
    key = await vault.site_key()
    key.retire(version)  # A mistake is named before anything is to be confirmed.
    if not confirm:
        count = _cards_by_version(vault.contents)[version]
        raise NeedsConfirmation(risk=f"Cards of this version ({count}) stop opening for good.")
    await vault.change(lambda now: replace(now, key=(now.key or key).retire(version)))
    await call.site.record("site_key_retired", version=version, by=call.by)
    return {}


async def _export(call: Call, passphrase: str) -> Result:
    key = await call.site.vault.site_key()
    key.require_whole()
    content = await asyncio.to_thread(export_key, key, passphrase)
    await call.site.vault.change(lambda now: replace(now, exported=key.current.number))
    await call.site.record("site_key_exported", by=call.by)
    return {"content": content}


async def _import(call: Call, export: str | bytes, passphrase: str, confirm: bool) -> Result:
    text = export if isinstance(export, str) else decode(export, "export")
    key = await asyncio.to_thread(import_key, text, passphrase)

    def edit(now: Contents) -> Contents:
        if now.key and not key.continues(now.key) and not confirm:
            risk = (
                "This replaces another site key, and cards issued with that one may stop opening."
            )
            raise NeedsConfirmation(risk=risk)
        return replace(now, key=key, exported=key.current.number)

    await call.site.vault.change(edit, replacing=True)
    await call.site.record("site_key_imported", by=call.by)
    return {"version": key.current.number}


ACTIONS = (
    Action(
        "get_site_key",
        "Get site key",
        "Lists the site key's versions, without their secrets.",
        Subject.SITE,
        _get,
        only_asks=True,
        returns="`exported`, and `versions`: each with `version`, `retired`, `fingerprint` and "
        "the number of its `cards`",
    ),
    Action(
        "rotate_site_key",
        "Rotate site key",
        "Makes a new version for the cards that are issued from now on. Older cards keep working.",
        Subject.SITE,
        _rotate,
        channels=_NOT_MQTT,
        returns="`version`",
    ),
    Action(
        "retire_site_key",
        "Retire site key",
        "Stops the cards of an old version from opening. They can still be issued again.",
        Subject.SITE,
        _retire,
        (Field("version", "Version", "Which one.", Number(1, MAX_VERSION), required=True), CONFIRM),
        channels=_NOT_MQTT,
    ),
    Action(
        "export_site_key",
        "Export site key",
        "Gives the site key under a passphrase. Losing the key means issuing every card again.",
        Subject.SITE,
        _export,
        (_PASSPHRASE,),
        channels=_PRIVATE,
        returns="`content`",
    ),
    Action(
        "import_site_key",
        "Import site key",
        "Takes the site key from an export, so that its cards open here.",
        Subject.SITE,
        _import,
        (Field("export", "Export", "The export.", Document(), required=True), _PASSPHRASE, CONFIRM),
        channels=_PRIVATE,
        returns="`version`",
    ),
)
