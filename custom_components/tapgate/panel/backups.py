"""Backing a site up, and restoring it."""

import base64
from dataclasses import replace

from ..entries import reader_configs
from ..errors import refusal
from ..lib.tapgate import schema
from ..lib.tapgate.access.clock import timestamp
from ..lib.tapgate.access.policy_schema import reader_uses
from ..lib.tapgate.access.vault import VaultUnreadable
from ..lib.tapgate.access.vault_contents import Contents
from ..lib.tapgate.actions.action import Result
from ..lib.tapgate.actions.fields import Document
from .backup_file import TALLIES, Backup, pack, unpack
from .command import Command, Request


async def _back_up(request: Request, passphrase: str) -> Result:
    site, stored = request.hub.site, request.hub.stored
    problems = site.problems.current.values()
    if stored.policy is None or any(isinstance(each, VaultUnreadable) for each in problems):
        raise refusal("ha_nothing_to_back_up")
    backup = Backup(
        timestamp(site.clock.now()),
        stored.written,
        stored.secret_keys,
        site.vault.contents,
        {tally: dict(site.tallies.of(tally)) for tally in TALLIES},
    )
    file = await request.hass.async_add_executor_job(pack, backup, passphrase)
    if key := backup.vault.key:
        await site.vault.change(lambda now: replace(now, exported=key.current.number))
    await site.record("backup_made", by=request.call.by)
    return {"base64": base64.b64encode(file).decode()}


def _merged(now: Contents, then: Contents) -> Contents:
    """Whatever was revoked, issued again or retired since the backup stays so."""
    later = {
        uid: entry
        for uid, entry in now.cards.items()
        if uid not in then.cards or entry.epoch > then.cards[uid].epoch
    }
    cards = {**then.cards, **later}
    if then.key is None or (now.key and now.key.continues(then.key)):
        return replace(now, cards=cards)
    return Contents(then.key, cards, then.key.current.number)


async def _restore(request: Request, file: bytes, passphrase: str, apply: bool = False) -> Result:
    hub, site, by = request.hub, request.hub.site, request.call.by
    hub.require_doors()
    backup = await request.hass.async_add_executor_job(unpack, file, passphrase)
    policy = await hub.stored.preview(backup.policy, backup.keys)
    named = {name for _, name, _ in reader_uses(policy)}
    old_key, new_key = site.vault.contents.key, _merged(site.vault.contents, backup.vault).key
    if apply:
        await hub.stored.restore(backup.policy, backup.keys, by)
        for tally in TALLIES:
            for name, value in backup.tallies[tally].items():
                site.tallies.merge(tally, name, value)
        await site.vault.change(lambda now: _merged(now, backup.vault), replacing=True)
        await site.record("backup_restored", made=backup.time, by=by)
    return {
        "time": backup.time,
        "doors": len(policy.doors),
        "people": len(policy.people),
        "rules": len(policy.rules),
        "keys": len(backup.keys),
        "missing_readers": sorted(named - reader_configs(request.hass).keys() - {*site.readers}),
        "replaces_site_key": bool(old_key and new_key and not new_key.continues(old_key)),
    }


def _file(raw: object) -> bytes:
    if not isinstance(content := Document()(raw), bytes):
        raise ValueError("expected a mapping with base64")
    return content


COMMANDS = (
    Command("backup", _back_up, {"passphrase": schema.text}),
    Command(
        "restore", _restore, {"file": _file, "passphrase": schema.text}, {"apply": schema.flag}
    ),
)
