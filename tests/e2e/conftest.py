from contextlib import AsyncExitStack

import pytest

from script.hass.process import home_assistant


@pytest.fixture
async def start_hass():
    """Starts a real Home Assistant from a configuration. A failed test shows its log."""
    async with AsyncExitStack() as stack:

        async def start(configuration):
            hass = await stack.enter_async_context(home_assistant(configuration))
            stack.callback(lambda: print(hass.log()))
            return hass

        yield start
