import asyncio

import pytest
from hypothesis import settings

from tapgate.readers.models import MODELS
from tests.support.bench import Bench
from tests.support.fleet import Hub
from tests.support.house import House
from tests.support.virtual_time import VirtualTimeLoop

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_asyncio_loop_factories(config, item):
    """Tests run in simulated time, except those on a pty, whose bytes take real time to arrive."""
    if item.get_closest_marker("real_time"):
        return {"real": asyncio.new_event_loop}
    return {"virtual": VirtualTimeLoop}


@pytest.fixture
async def bench(tmp_path):
    async with Bench(tmp_path / "tapgate.db") as running:
        yield running


@pytest.fixture
async def house(tmp_path):
    async with House(tmp_path / "tapgate.db") as running:
        running.use()
        yield running


@pytest.fixture
async def hub(tmp_path, caplog):
    async with Hub(tmp_path) as running:
        yield running
    for record in caplog.get_records("call"):
        assert "A listener failed" not in record.getMessage()
        assert "A background task crashed" not in record.getMessage()


def pytest_generate_tests(metafunc):
    """A test with `model` runs on every model, or on those that have what it `needs`."""
    if "model" in metafunc.fixturenames and not any(
        "model" in mark.args[0] for mark in metafunc.definition.iter_markers("parametrize")
    ):
        needs = {c for mark in metafunc.definition.iter_markers("needs") for c in mark.args}
        metafunc.parametrize("model", [name for name, d in MODELS.items() if needs <= d.at_most])
