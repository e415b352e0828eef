"""Dump files: each format as its tool writes it, round trips, and what is refused."""

import json
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapgate.dumps.dump import filled, known
from tapgate.dumps.files import MAX_FILE_SIZE, SUFFIXES, load_dump, save_dump
from tapgate.files import BadFile
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.from_dump import card_from
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.bench import ADA
from tests.support.dumps import SECRET_A, dump_of, filled_card, forgetting
from tests.support.errors import fails

LONG_UID = "04-01-02-03-04-05-06"
TRAILER = f"{SECRET_A}FF078069FFFFFFFFFFFF"
MINI = ["BD323063DC090400" + "00" * 8, "AB" * 16, "00" * 16, TRAILER]
MINI += ["00" * 16, "00" * 16, "00" * 16, TRAILER] * 4
PAGES = ["0401028F", "03040506", "04480000", "00000000"] + ["CAFE0001"] * 12


def spaced(row):
    return bytes.fromhex(row).hex(" ").upper()


SAMPLES = {
    ".eml": "\n".join(MINI),
    ".mct": "\n".join(f"+Sector: {n}\n" + "\n".join(MINI[n * 4 : n * 4 + 4]) for n in range(5)),
    ".nfc": "Filetype: Flipper NFC device\nVersion: 4\n# A remark\nDevice type: Mifare Classic\n"
    "UID: BD 32 30 63\nATQA: 00 04\nSAK: 09\nMifare Classic type: MINI\nData format version: 2\n"
    + "\n".join(f"Block {n}: {spaced(row)}" for n, row in enumerate(MINI)),
    ".json": json.dumps(
        {
            "FileType": "mfc v2",
            "Card": {"UID": "BD323063", "ATQA": "0400", "SAK": "09"},
            "blocks": dict(enumerate(MINI)),
        },
        indent=1,
    ),
}


@pytest.fixture
def load(tmp_path):
    def load(suffix, content):
        path = tmp_path / f"card{suffix}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_dump(path)

    return load


@pytest.fixture
def round_trip(tmp_path):
    def round_trip(dump, suffix):
        save_dump(dump, tmp_path / f"card{suffix}", replace=True)
        return load_dump(tmp_path / f"card{suffix}")

    return round_trip


@pytest.mark.parametrize("suffix", SAMPLES)
def test_text_formats_as_people_save_them(load, suffix):
    text = SAMPLES[suffix]
    dump = load(suffix, text)
    assert [known(row).hex().upper() for row in dump.rows] == MINI
    assert (str(dump.card.uid), dump.card.type, dump.card.atqa) == (ADA, "mifare_mini", 4)
    assert SECRET_A not in repr(dump)
    assert load(suffix.upper(), text.replace("\n", " \r\n\r\n").encode("utf-16")) == dump
    assert load(suffix, text.replace("AB", "ab").replace("\n", "\r").encode("utf-8-sig")) == dump


@pytest.mark.parametrize("suffix", [".eml", ".mct", ".nfc"])
def test_what_is_written_is_what_the_tool_writes(load, tmp_path, suffix):
    save_dump(load(".eml", SAMPLES[".eml"]), out := tmp_path / f"out{suffix}")
    assert out.read_text() == SAMPLES[suffix].replace("# A remark\n", "") + "\n"


def test_proxmark_json_has_the_atqa_low_byte_first_and_lists_keys(load, tmp_path):
    save_dump(load(".eml", SAMPLES[".eml"]), out := tmp_path / "out.json")
    written, sample = json.loads(out.read_text()), json.loads(SAMPLES[".json"])
    assert (written["Card"], written["blocks"]) == (sample["Card"], sample["blocks"])
    assert written["SectorKeys"]["4"]["KeyA"] == SECRET_A


def test_pages_with_and_without_a_header(load):
    raw = bytes.fromhex("".join(PAGES))
    dump = load(".bin", raw)
    assert (str(dump.card.uid), dump.card.type) == (LONG_UID, "mifare_ultralight")
    assert load(".bin", bytes(56) + raw) == load(".bin", bytes(48) + raw) == dump
    assert load(".eml", "\n".join(PAGES)) == dump
    old_flipper = (
        "Filetype: Flipper NFC device\nVersion: 2\nDevice type: Mifare Ultralight\n"
        "UID: 04 01 02 03 04 05 06\nATQA: 44 00\nSAK: 00\nPages total: 16\nPages read: 15\n"
    ) + "\n".join(f"Page {n}: {spaced(page)}" for n, page in enumerate(PAGES))
    assert load(".nfc", old_flipper) == forgetting(dump, {15: (0, 4)})


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_whole_cards_survive_every_format(round_trip, suffix):
    cards = [filled_card(uid, size) for size in ("mini", "1k", "4k") for uid in (ADA, LONG_UID)]
    if suffix != ".mct":
        cards += [SimUltralight(LONG_UID, kind) for kind in ("ultralight", "ntag216")]
    for card in cards:
        assert round_trip(dump_of(card), suffix) == dump_of(card)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_unknown_stays_unknown_in_every_format(round_trip, suffix):
    card = filled_card(ADA)
    card.set_sector(1, SECRET_A, access="0F00FF")  # Only key B reads.
    gaps = {**dict.fromkeys((4, 5, 6, 60, 61, 62, 63), (0, 16)), 7: (10, 16)}
    dump = forgetting(dump_of(card), gaps)
    assert round_trip(dump, suffix) == dump


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_key_of_zeros_counts_only_where_unknown_ones_are_marked(round_trip, suffix):
    card = SimClassic(ADA)
    card.set_sector(2, "00" * 6, "00" * 6)
    dump = dump_of(card)
    marks = suffix in (".json", ".nfc", ".mct")
    assert round_trip(dump, suffix) == (dump if marks else forgetting(dump, {11: (0, 6)}))


def test_padding_and_sectors_that_are_left_out(load):
    small, large = filled_card(ADA), filled_card(ADA, "4k")
    for padding in (b"\0", b"\xff"):
        assert load(".mfd", b"".join(small.blocks).ljust(4096, padding)) == dump_of(small)
    start = dict(enumerate(large.blocks[:64]))
    assert load(".mfd", b"".join(start.values()).ljust(4096, b"\0")) == dump_of(large, only=start)
    text = "+Sector: 1\n*No keys found\n+Sector: 2\n" + "\n".join(MINI[4:8])
    dump = load(".mct", text)
    assert [n for n, row in enumerate(dump.rows) if known(row)] == [8, 9, 10, 11]
    assert dump.card.type == "mifare_classic_1k"


@pytest.mark.parametrize(
    ("suffix", "old", "new", "words"),
    [
        (".eml", "AB" * 16, "AB" * 15, "line 2: expected 32 hex digits, got 30"),
        (".eml", SECRET_A, SECRET_A[:-1] + "G", "line 4: expected 16 bytes of hex"),
        (".eml", "AB" * 16, "", "20, 64 or 256 blocks, not 19"),
        (".mct", "AB" * 16, "", "line 1: sector 0 needs 4 blocks, got 3"),
        (".mct", "Sector: 3", "Sector: 2", "line 16: expected a sector from 0 to 39, each once"),
        (".mct", "Sector: 3", "Sector: 40", "line 16: expected a sector"),
        (".mct", "+Sector: 0", "", "line 2: expected a heading"),
        (".nfc", "Block 19", "#", "block 19 is missing"),
        (".nfc", "Block 2:", "Block 1:", "line 12: repeats the name on line 11"),
        (".nfc", "# A remark", "Block 20:" + "00" * 16, "block 20 is past the end"),
        (".nfc", "Version: 4", "Version: 9", "line 2: Version: expected 2 to 4"),
        (".nfc", "type: Mifare Classic", "type: FeliCa", "line 4: only dumps of"),
        (".nfc", "UID: BD 32 30 63", "UID: BD 32 30 63 00", "line 5: UID: expected 4, 7 or 10"),
        (".nfc", "SAK", "#", "the line `SAK:` is missing"),
        (".json", "AB" * 16, "AB", "line 10: expected 32 hex digits"),
        (".json", '"2":', '"1":', "appears twice"),
        (".json", '"2":', '"20":', "block 2 is missing"),
        (".json", '"2":', "2:", "line 11: not JSON"),
        (".json", "mfc v2", "iclass", "line 2: expected a Proxmark dump"),
        (".json", '"Card"', '"Tapgate": {"version": 2}, "Card"', "another version"),
    ],
    ids=lambda value: value[:12],
)
def test_a_fault_is_named_with_its_line(load, suffix, old, new, words):
    with pytest.raises(BadFile, match=words) as caught:
        load(suffix, SAMPLES[suffix].replace(old, new, 1))
    assert SECRET_A[:8] not in str(caught.value)


def test_files_that_are_no_dumps(load):
    for suffix, content, words in [
        (".bin", b"", "empty"),
        (".bin", bytes(1000), "1,000 bytes are not"),
        (".bin", bytes(MAX_FILE_SIZE + 1), "larger than the limit"),
        (".json", "[" * 100_000, "nested too deeply"),
        (".txt", SAMPLES[".eml"], "one of .bin"),
    ]:
        with fails("invalid", words):
            load(suffix, content)


def test_a_damaged_file_loads_or_is_refused(load):
    junks = st.text('019aF?-+*#:"{}[], \n\0é²', max_size=4)

    @settings(max_examples=100)
    @given(st.sampled_from(sorted(SAMPLES)), st.integers(0, 400), st.integers(0, 9), junks)
    def check(suffix, start, length, junk):
        text = SAMPLES[suffix]
        try:
            dump = load(suffix, text[:start] + junk + text[start + length :])
        except BadFile:
            return
        assert {len(row) for row in dump.rows} == {16}

    check()


def test_files_are_private_and_never_silently_replaced(tmp_path):
    path, dump = tmp_path / "card.bin", dump_of(filled_card(ADA))
    save_dump(dump, path)
    assert path.stat().st_mode & 0o777 == 0o600
    path.write_text("precious")
    path.chmod(0o644)
    with fails("needs_confirmation", "exists"):
        save_dump(dump, path)
    with fails("invalid", "Classic cards only"):
        save_dump(dump_of(SimUltralight(LONG_UID)), tmp_path / "tag.mct")
    assert path.read_text() == "precious"
    save_dump(dump, path, replace=True)
    assert (path.stat().st_mode & 0o777, load_dump(path)) == (0o600, dump)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif("TAPGATE_SAMPLE_DUMPS" not in os.environ, reason="no folder of sample dumps")
def test_the_dumps_of_other_tools_load_and_become_cards():
    folder = Path(os.environ["TAPGATE_SAMPLE_DUMPS"])
    paths = [path for path in folder.iterdir() if path.suffix != ".md"]
    assert paths
    for dump in map(load_dump, paths):
        assert card_from(dump).uid.raw[:3] == filled(dump.rows[0])[:3]
