"""Installing the library of a rare link, which the manifest would force on everybody."""

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryError
from homeassistant.requirements import RequirementsNotFound, async_process_requirements

from .const import DOMAIN


class InstallFailed(ConfigEntryError):
    """Home Assistant has tried three times, and tries no more until it restarts."""

    def __init__(self, requirement: str) -> None:
        super().__init__(
            translation_domain=DOMAIN,
            translation_key="ha_install_failed",
            translation_placeholders={"problem": requirement},
        )
        self.requirement = requirement


async def install(hass: HomeAssistant, requirement: str | None) -> None:
    if requirement and not hass.config.skip_pip:
        try:
            await async_process_requirements(hass, DOMAIN, [requirement], is_built_in=False)
        except RequirementsNotFound as error:
            raise InstallFailed(requirement) from error
