from contextlib import AsyncExitStack

import pytest

# The plugin finds the integration only if this package is imported before its own of that name.
import custom_components  # noqa: F401
from tests.integration.home import Home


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
