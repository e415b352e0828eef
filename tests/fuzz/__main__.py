"""Fuzz one target: `python -m tests.fuzz TARGET CORPUS [libFuzzer's options]`, or list them."""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["tapgate", "mqtt_gateway", "ndef", "tests"]):
    from tests.fuzz.seeds import seeds
    from tests.fuzz.targets import TARGETS

if len(sys.argv) == 1:
    print(*TARGETS)
else:
    name, corpus = sys.argv[1], Path(sys.argv[2])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()[name]):
        (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv[1:], TARGETS[name])
    atheris.Fuzz()
