"""The kinds of config entry: one for each reader, for each gateway, and for the site."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ID, CONF_SCAN_INTERVAL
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


def gateway_unique_id(gateway_id: str) -> str:
    return f"gateway:{gateway_id}"


def is_gateway(entry: ConfigEntry) -> bool:
    return str(entry.unique_id).startswith(gateway_unique_id(""))


def is_reader(entry: ConfigEntry) -> bool:
    return not (is_site(entry) or is_gateway(entry))


def reader_unique_id(reader_id: str) -> str:
    """For a reader's entry and its device. The prefix leaves every name free, even Site."""
    return f"reader:{reader_id}"


def reader_config(entry: ConfigEntry) -> ReaderConfig:
    return config_with(entry.data, entry.options)


def config_with(data: Mapping[str, Any], options: Mapping[str, Any]) -> ReaderConfig:
    """Raises `Invalid` if the options ask for what the reader cannot do."""
    connection = {name: value for name, value in data.items() if name != CONF_ID}
    names = CONF_BEEP, CONF_FAMILIES, CONF_SCAN_INTERVAL, CONF_SCAN_MODE
    scanning = {name: options.get(name) for name in names}
    return schema.validate(parse_reader, {**scanning, **connection})


def fitting_options(data: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that still hold after a reader was replaced by another model."""
    kept: dict[str, Any] = {}
    for name, value in options.items():
        with suppress(Invalid):
            config_with(data, {**kept, name: value})
            kept[name] = value
    return kept


def reader_entries(hass: HomeAssistant) -> dict[str, ConfigEntry]:
    """Every reader by its id, running or not."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return {entry.data[CONF_ID]: entry for entry in entries if is_reader(entry)}


def reader_configs(hass: HomeAssistant) -> dict[str, ReaderConfig]:
    return {name: reader_config(entry) for name, entry in reader_entries(hass).items()}
