"""The long fault run. See docs/faults.md."""

import argparse
import itertools
import logging
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from tapgate.readers.models import MODELS
from tests.faults.stint import Stint
from tests.support import virtual_time


def main():
    parser = argparse.ArgumentParser("script/faults", description=__doc__)
    parser.add_argument("--taps", type=int, default=10_000, help="in all; default %(default)s")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--model", choices=MODELS, action="append", help="default: all")
    options = parser.parse_args()
    logging.basicConfig(level=logging.ERROR)
    logging.getLogger("tapgate.problems").disabled = True  # The faults cause these.
    cases = list(itertools.product((False, True), options.model or MODELS))
    if (each := -(-options.taps // len(cases))) < 24:
        parser.error(f"--taps must be at least {24 * len(cases)}")
    counts, breaches = Counter(), []
    for proof, model in cases:
        with tempfile.TemporaryDirectory(prefix="tapgate-faults-") as folder:
            witness = virtual_time.run(Stint(model, proof, options.seed).run(Path(folder), each))
        gained = witness.counts.pop("blocks of memory gained")
        print(
            f"{model}, by {'key' if proof else 'UID'}: {witness.counts['taps']:,} taps, "
            f"{witness.counts['openings']:,} openings, {gained:+} blocks of memory",
            *(f"  BREACH: {rule}: {detail}" for rule, detail in witness.breaches),
            sep="\n",
            flush=True,
        )
        counts.update(witness.counts)
        breaches += witness.breaches
    for name, count in sorted(counts.items()):
        print(f"{count:>9,} {name}")
    print(f"{len(breaches)} breaches, in {time.process_time():.0f} s of processor time")
    return bool(breaches)


sys.exit(main())
