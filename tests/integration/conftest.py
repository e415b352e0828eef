from contextlib import AsyncExitStack, asynccontextmanager

import pytest
from homeassistant import loader
from homeassistant.helpers import frame
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_test_home_assistant

# The plugin finds the integration only if this package is imported before its own of that name.
import custom_components  # noqa: F401
from tests.integration.home import Home
from tests.integration.panel import Panel


@pytest.fixture
def hass_config_dir(tmp_path):
    return str(tmp_path)


@pytest.fixture
async def simulators(socket_enabled):
    async with AsyncExitStack() as stack:
        yield stack


@pytest.fixture
async def home(simulators, hass, enable_custom_integrations, caplog):
    yield Home(hass, simulators)
    for record in caplog.get_records("call"):
        assert record.name != "homeassistant.helpers.frame", record.getMessage()
        assert "deprecated" not in record.getMessage()
        assert "A listener failed" not in record.getMessage()
        assert "A background task crashed" not in record.getMessage()


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "config"


@pytest.fixture
def boot(folder, simulators):
    """Runs one Home Assistant after another, on a configuration folder with real files."""

    @asynccontextmanager
    async def run(config_dir=folder, before=None):
        async with async_test_home_assistant(config_dir=str(config_dir)) as hass:
            frame.async_setup(hass)
            hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
            # The plugin's own registry is never written to the disk.
            hass.data.pop(ir.DATA_REGISTRY)
            ir.async_get.cache_clear()
            await ir.async_load(hass)
            try:
                await hass.config_entries.async_initialize()
                if before:
                    await before(Home(hass, simulators))
                assert await async_setup_component(hass, "tapgate", {})
                await hass.async_block_till_done()
                yield Home(hass, simulators)
            finally:
                await hass.async_stop(force=True)

    return run


@pytest.fixture
async def panel(home, hass, hass_ws_client):
    """An admin's panel, on a site with no readers yet."""
    await home.site()
    return Panel(await hass_ws_client(hass))
