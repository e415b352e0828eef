"""The integration's data files: up to date, and within hassfest's rules."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import yaml
from PIL import Image

from custom_components.tapgate.issues import MENDED_BY
from custom_components.tapgate.lib.tapgate.access.door_events import (
    DOOR_EVENT_TYPES,
    Happening,
    Mode,
)
from custom_components.tapgate.lib.tapgate.cards.identity import CardType

ROOT = Path(__file__).parents[2]
INTEGRATION = ROOT / "custom_components" / "tapgate"
STRINGS = json.loads((INTEGRATION / "translations" / "en.json").read_text())
ICONS = json.loads((INTEGRATION / "icons.json").read_text())


def texts(node):
    return [node] if isinstance(node, str) else [t for child in node.values() for t in texts(child)]


def test_the_generated_files_are_not_stale():
    check = subprocess.run(
        [sys.executable, "-m", "script.generate", "--check"],
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": str(INTEGRATION / "lib")},
        capture_output=True,
        text=True,
    )
    assert check.returncode == 0, check.stderr


def test_every_card_type_and_door_event_has_a_name():
    events, sensors = STRINGS["entity"]["event"], STRINGS["entity"]["sensor"]
    named = {key: set(e["state_attributes"]["event_type"]["state"]) for key, e in events.items()}

    assert named == {
        "card": set(CardType),
        "access": set(DOOR_EVENT_TYPES),
        "activity": set(Happening),
    }
    assert set(sensors["mode"]["state"]) == set(Mode)
    assert set(sensors["card_type"]["state"]) == set(CardType)


def test_no_string_has_a_url_html_a_quoted_placeholder_or_loose_spaces():
    forbidden = re.compile(r"://\w+\.|www\.|<[a-z/][^>]*>|'\{\w+\}'|^\s|\s$")

    assert [text for text in texts(STRINGS) if forbidden.search(text)] == []


def test_the_manifest_is_in_order():
    keys = list(json.loads((INTEGRATION / "manifest.json").read_text()))

    assert keys == ["domain", "name", *sorted(keys[2:])]


def test_every_entity_service_and_trigger_has_an_icon():
    def having(entries, field):
        return {name for name, entry in entries.items() if entry[field].startswith("mdi:")}

    assert {platform: having(icons, "default") for platform, icons in ICONS["entity"].items()} == {
        platform: set(names) for platform, names in STRINGS["entity"].items()
    }
    for kind in ("service", "trigger"):
        forms = yaml.safe_load((INTEGRATION / f"{kind}s.yaml").read_text())
        assert having(ICONS[f"{kind}s"], kind) == set(forms) == set(STRINGS[f"{kind}s"])


def test_a_repair_has_a_form_if_an_action_mends_it_and_else_a_description():
    for name, strings in STRINGS["issues"].items():
        assert set(strings) == {"title", "fix_flow" if name in MENDED_BY else "description"}


def test_the_brand_images_have_the_sizes_that_home_assistant_asks_for():
    for name, side in (("icon.png", 256), ("icon@2x.png", 512)):
        with Image.open(INTEGRATION / "brand" / name) as image:
            assert (image.format, image.size) == ("PNG", (side, side))
