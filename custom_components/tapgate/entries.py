"""The two kinds of config entry: one for each reader, and one for the site."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ID
from homeassistant.core import HomeAssistant

from .const import CONF_BEEP, DOMAIN
from .lib.tapgate import schema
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
    connection = {name: value for name, value in entry.data.items() if name != CONF_ID}
    return schema.validate(parse_reader, {**connection, CONF_BEEP: entry.options.get(CONF_BEEP)})


def reader_configs(hass: HomeAssistant) -> dict[str, ReaderConfig]:
    """Every reader by its id, running or not."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return {entry.data[CONF_ID]: reader_config(entry) for entry in entries if not is_site(entry)}
