import pytest


@pytest.fixture(autouse=True)
def brisk_retries(monkeypatch):
    """For a gateway in the test's own process. Those that it starts keep their real pace."""
    for module in ("mqtt_gateway.broker", "tapgate.access.latch"):
        monkeypatch.setattr(f"{module}._RETRY_SECONDS", 0.1)
