"""What Tapgate costs Home Assistant before it is set up, and while nobody is at the door."""

import asyncio
import json
import re
import subprocess
import sys
from pathlib import Path

from homeassistant.const import EVENT_STATE_REPORTED, MATCH_ALL
from homeassistant.core import callback

from tests.integration.home import LOCK, looks, office_card, policy

ROOT = Path(__file__).parents[2]


def stamps(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in files}


async def test_idle_readers_write_no_state_event_or_file(home, hass, hass_storage):
    """The recorder stores events and nothing else, so without any it has nothing to write."""
    await home.add_locks()
    front = await home.reader()
    await home.reader("mut100", "Shed", card=office_card())
    await home.set_policy(policy(lock=LOCK))
    assert await home.decision(front, office_card()) == "access_granted"
    await home.reaches("lock.front", "locked")
    await home.settle()
    files = stamps(hass.config.path("tapgate"))
    stored = json.dumps({key: data for key, data in hass_storage.items() if "tapgate" in key})
    assert files

    events = []
    note = callback(lambda event: events.append(event))
    hass.bus.async_listen(MATCH_ALL, note)
    # A state that is written again unchanged shows only in this one.
    hass.bus.async_listen(EVENT_STATE_REPORTED, note, callback(lambda _: True))
    # Past the site's and the drivers' chores of each second.
    await asyncio.sleep(1.5)
    await looks(front)

    assert events == []
    assert stamps(hass.config.path("tapgate")) == files
    assert json.dumps({k: data for k, data in hass_storage.items() if "tapgate" in k}) == stored


async def test_the_scan_interval_is_an_option(home):
    await home.reader()
    refused = await home.options("Front", {"scan_interval": 2.5})
    assert refused["errors"] == {"scan_interval": "invalid_setting"}
    await home.options("Front", {"scan_interval": 100})
    assert home.running.readers["front"].config.scan_interval == 100


def test_triggers_load_before_any_requirement_is_installed():
    """Home Assistant validates automations first. Of the requirements, it brings cryptography."""
    manifest = json.loads((ROOT / "custom_components/tapgate/manifest.json").read_text())
    packages = {re.split("[<>=]", line)[0] for line in manifest["requirements"]} - {"cryptography"}
    missing = [{"ndeflib": "ndef"}.get(name, name) for name in packages]
    # Those of the integrations that it depends on.
    missing += ["aiousbwatcher", "paho"]
    code = (
        f"import sys, homeassistant; sys.modules.update(dict.fromkeys({missing}));"
        "import custom_components.tapgate.trigger"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
