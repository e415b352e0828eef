"""A fresh configuration folder, whose Home Assistant keeps to this machine."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[2]
LOOPBACK = "127.0.0.1"
_INTEGRATION = Path("custom_components", "tapgate")
# These miss ffmpeg and libturbojpeg, harmlessly, in tracebacks that would fill a log's tail.
_MUTED = {"haffmpeg": "critical", "homeassistant.components.camera.img_util": "critical"}


def prepare(folder: Path, port: int, configuration: Mapping[str, Any]) -> None:
    """Leave `default_config` out of `configuration`: it looks for devices and cloud services."""
    # A copy and not a link, to show that this one folder is all that a user needs.
    shutil.copytree(
        ROOT / _INTEGRATION, folder / _INTEGRATION, ignore=shutil.ignore_patterns("__pycache__")
    )
    logger = {"default": "warning", **configuration.get("logger", {})}
    logger["logs"] = {**_MUTED, **logger.get("logs", {})}
    (folder / "configuration.yaml").write_text(yaml.safe_dump({**configuration, "logger": logger}))

    # Under `http:` in the YAML this would be only a trial, with every interface to fall back on:
    # after five minutes unless promoted, and at once in recovery mode.
    _store(folder, "http", 1, {"server_host": [LOOPBACK], "server_port": port})
    # These steps of onboarding set up cloud integrations.
    _store(folder, "onboarding", 4, {"done": ["core_config", "analytics", "integration"]})
    # Unless it has a disabled entry, the Marketplace sets itself up and fetches its catalogue.
    marketplace = {
        "entry_id": "marketplace",
        "domain": "marketplace",
        "title": "Marketplace",
        "version": 1,
        "source": "system",
        "data": {},
        "disabled_by": "user",
    }
    _store(folder, "core.config_entries", 1, {"entries": [marketplace]})


def template_lock(object_id: str, name: str) -> dict[str, Any]:
    """The configuration of `lock.<object_id>`, a real lock entity over a helper."""
    bolt = {"entity_id": f"input_boolean.{object_id}_released"}
    lock = {
        "name": name,
        "unique_id": object_id,
        "default_entity_id": f"lock.{object_id}",
        "state": f"{{{{ is_state('{bolt['entity_id']}', 'off') }}}}",
        "unlock": [{"action": "input_boolean.turn_on", "target": bolt}],
        "lock": [{"action": "input_boolean.turn_off", "target": bolt}],
    }
    return {
        "input_boolean": {f"{object_id}_released": {"name": f"{name} released"}},
        "template": [{"lock": [lock]}],
    }


def _store(folder: Path, key: str, version: int, data: Mapping[str, Any]) -> None:
    """Old versions have the fewest fields, and Home Assistant migrates them."""
    path = folder / ".storage" / key
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"version": version, "key": key, "data": data}))
