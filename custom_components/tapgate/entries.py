"""The two kinds of config entry: one for each reader, and one for the site."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ID
from homeassistant.core import HomeAssistant

from .const import CONF_BEEP, CONF_FAMILIES, CONF_SCAN_MODE, DOMAIN
from .lib.tapgate import schema
from .lib.tapgate.errors import Invalid
from .lib.tapgate.readers.config import ReaderConfig
from .lib.tapgate.readers.models import parse_reader

SITE_ID = "site"


def is_site(entry: ConfigEntry) -> bool:
    return entry.unique_id == SITE_ID


def site_entry(hass: HomeAssistant) -> ConfigEntry | None:
    return hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, SITE_ID)


def reader_unique_id(reader_id: str) -> str:
    """For a reader's entry and its device. The prefix leaves every name free, even Site."""
    return f"reader:{reader_id}"


def reader_config(entry: ConfigEntry) -> ReaderConfig:
    return config_with(entry.data, entry.options)


def config_with(data: Mapping[str, Any], options: Mapping[str, Any]) -> ReaderConfig:
    """Raises `Invalid` if the options ask for what the reader cannot do."""
    connection = {name: value for name, value in data.items() if name != CONF_ID}
    scanning = {name: options.get(name) for name in (CONF_BEEP, CONF_FAMILIES, CONF_SCAN_MODE)}
    return schema.validate(parse_reader, {**connection, **scanning})


def fitting_options(data: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that still hold after a reader was replaced by another model."""
    kept: dict[str, Any] = {}
    for name, value in options.items():
        with suppress(Invalid):
            config_with(data, {**kept, name: value})
            kept[name] = value
    return kept


def reader_configs(hass: HomeAssistant) -> dict[str, ReaderConfig]:
    """Every reader by its id, running or not."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return {entry.data[CONF_ID]: reader_config(entry) for entry in entries if not is_site(entry)}
