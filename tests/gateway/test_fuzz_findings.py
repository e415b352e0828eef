"""What script/fuzz has found, and that its targets still run."""

from types import SimpleNamespace

import pytest

from mqtt_gateway.requests import Requests
from tests.fuzz.seeds import seeds
from tests.fuzz.targets import TARGETS


def test_each_target_takes_its_seeds():
    given = seeds()
    assert given.keys() == TARGETS.keys()
    for name, target in TARGETS.items():
        for seed in given[name]:
            target(seed)


@pytest.mark.parametrize("number", [b"1.5e430", b"-1e999"])
async def test_an_id_too_large_for_json_is_not_sent_back(number):
    responses = []
    requests = Requests(SimpleNamespace(site=None), (), lambda _, body: responses.append(body))
    requests.receive("read_block", b'{"id": %s}' % number)
    error = {"code": "invalid", "message": "id: expected text or a number"}
    assert responses == [{"id": None, "ok": False, "error": error}]
