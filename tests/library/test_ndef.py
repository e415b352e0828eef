"""NDEF on Type 2 tags and on MIFARE Classic, through the wire."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapgate.cards.ndef import records
from tapgate.cards.ndef.area import DamagedNdef
from tapgate.cards.radio import Capability
from tapgate.simulator.cards.card import TypeACard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.bench import ADA, OFFICE_KEY, office_card
from tests.support.errors import fails
from tests.support.ndef import (
    MAD1,
    MAD2,
    MAD_TRAILER,
    NDEF_TRAILER,
    TAG,
    area_of,
    classic,
    message_on,
    tag_tlv,
    text_tlv,
    type2,
)

END = b"\xfe"
HI = text_tlv("hi")
LOCK_CONTROL = bytes.fromhex("0103A00C34")  # As an NTAG213 leaves the factory.


async def read(bench):
    return (await bench.act("read_ndef"))["records"]


async def refused(bench, card, code, words, **fields):
    memory = card.pages if isinstance(card, SimUltralight) else card.blocks
    before = list(memory)
    with fails(code, words):
        await bench.act("write_ndef", **(fields or {"text": "x" * 100}))
    assert memory == before


@pytest.mark.needs(Capability.ULTRALIGHT)
async def test_text_uri_and_tag_on_a_type_2_tag(bench, model):
    card = type2(LOCK_CONTROL + b"\3\0" + END)
    await bench.reader(model, card=card)
    assert await bench.act("read_ndef") == {"uid": TAG, "records": []}

    uri = "https://example.com/?a=1&b=%20"
    url = "https://www.home-assistant.io/tag/hall"
    for fields, record, tlv in (
        ({"uri": uri}, {"uri": uri}, b"\x03\x1b\xd1\x01\x17U\x04example.com/?a=1&b=%20"),
        ({"tag_id": "hall"}, {"uri": url, "tag_id": "hall"}, tag_tlv("hall")),
        ({"text": "Tür 门\n"}, {"text": "Tür 门\n"}, text_tlv("Tür 门\n")),
        ({"text": ""}, {"text": ""}, b"\x03\x07\xd1\x01\x03T\x02en"),
    ):
        assert await bench.act("write_ndef", **fields) == {"uid": TAG, "records": [record]}
        assert area_of(card).startswith(LOCK_CONTROL + tlv + END)
        assert await read(bench) == [record]
    assert [record["action"] for record in await bench.records()] == ["write_ndef"] * 4


@pytest.mark.parametrize(("kind", "longest"), [("ntag213", 135), ("ntag215", 482)])
async def test_a_type_2_tag_is_filled_to_its_last_byte_and_no_further(bench, kind, longest):
    card = type2(HI + END, kind)
    configuration = card.pages[-5:]
    await bench.reader("jmy504a", card=card)

    room = {"ntag213": 142, "ntag215": 492}[kind]
    await refused(bench, card, "too_large", f"room for {room}", text="x" * (longest + 1))
    await bench.act("write_ndef", text="x" * longest)

    assert area_of(card) == text_tlv("x" * longest)
    assert card.pages[-5:] == configuration
    assert await read(bench) == [{"text": "x" * longest}]


async def test_a_container_that_claims_too_much_does_not_expose_the_configuration(bench):
    card = type2(HI + END)
    card.pages[3] = bytes.fromhex("E1106D00")
    await bench.reader("jmy504a", card=card)
    await refused(bench, card, "too_large", "room for 142", text="x" * 140, confirm=True)


async def test_other_tlvs_and_reserved_bytes_are_kept(bench):
    # 12 lock bits at byte 40, and 5 reserved bytes at byte 51. The area starts at byte 16.
    head = bytes.fromhex("0103280C44 00 0203330504 FD02ABCD")
    after = bytes.fromhex("FD0199")
    old = head + HI[:9] + b"LL" + HI[9:] + after + END + bytes(3) + b"RRRRR"
    card = type2(old)
    await bench.reader("jmy613", card=card)
    assert await read(bench) == [{"text": "hi"}]

    await bench.act("write_ndef", text="a text that crosses both")

    new = text_tlv("a text that crosses both") + after + END
    assert area_of(card).startswith(head + new[:9] + b"LL" + new[9:18] + b"RRRRR" + new[18:])
    assert await read(bench) == [{"text": "a text that crosses both"}]


@pytest.mark.parametrize(
    ("page", "data", "words"),
    [
        (3, "E110120F", "marked read-only"),
        (2, "00480002", "page 9 is locked"),
        (40, "040000BD", "page 20 is locked"),
    ],
)
async def test_a_locked_tag_keeps_its_message(bench, page, data, words):
    card = type2(HI + END)
    card.pages[page] = bytes.fromhex(data)
    await bench.reader("jmy504a", card=card)
    await refused(bench, card, "not_permitted", words)
    assert await read(bench) == [{"text": "hi"}]


async def test_formatting_an_ultralight_needs_a_confirmation(bench):
    card = type2(b"\xff" * 4, "ultralight")
    await bench.reader("jmy504a", card=card)
    assert await read(bench) == []
    await refused(bench, card, "needs_confirmation", "one-time bits", text="hi")
    await refused(bench, card, "too_large", "room for 46", text="x" * 40, confirm=True)

    await bench.act("write_ndef", text="hi", confirm=True)
    assert (card.pages[3].hex(), message_on(card)) == ("e1100600", HI)

    card.pages[3] = b"\0\0\0\1"
    await refused(bench, card, "not_blank", "page 3", text="hi", confirm=True)


@pytest.mark.parametrize(
    ("data", "confirm"), [("03F0D101", False), ("0303D10109FE", False), ("0011AABB", True)]
)
async def test_damage_is_an_error_and_a_write_mends_it(bench, data, confirm):
    card = type2(LOCK_CONTROL + bytes.fromhex(data))
    await bench.reader("jmy504a", card=card)
    with fails("bad_ndef"):
        await read(bench)
    if confirm:
        await refused(bench, card, "needs_confirmation", "not NDEF")
    await bench.act("write_ndef", text="hi", confirm=confirm)
    assert area_of(card).startswith(LOCK_CONTROL + HI + END)


async def test_a_blank_1k_is_formatted_as_phones_do_it(bench, model):
    card = SimClassic(ADA)
    await bench.reader(model, card=card)
    assert await read(bench) == []
    await refused(bench, card, "too_large", "room for 716", text="x" * 707)

    await bench.act("write_ndef", text="bonjour le monde")

    assert card.blocks == classic(text_tlv("bonjour le monde") + END).blocks
    assert await read(bench) == [{"text": "bonjour le monde"}]


@pytest.mark.parametrize("model", ["jmy504a", "mut100"])
async def test_a_4k_gets_both_directories_and_uses_its_large_sectors(bench, model):
    card = SimClassic(ADA, "4k")
    await bench.reader(model, card=card)
    text = "".join(f"{n:05}" for n in range(670))[:3346]
    await refused(bench, card, "too_large", "room for 3356", text=text + "x")

    await bench.act("write_ndef", text=text)

    trailer = bytes.fromhex(MAD_TRAILER.format("C2"))
    assert b"".join(card.blocks[1:4]) == MAD1 + trailer
    assert b"".join(card.blocks[64:68]) == MAD2 + trailer
    assert card.blocks[254:] == [text[-16:].encode(), NDEF_TRAILER]
    assert await read(bench) == [{"text": text}]


async def test_formatting_leaves_sectors_in_use_alone(bench, model):
    card = office_card()
    card.blocks[9] = b"somebody's data."
    card.set_sector(14, key_b=OFFICE_KEY)
    before = list(card.blocks)
    await bench.reader(model, card=card)

    await bench.act("write_ndef", text="hi")

    assert (card.blocks[4:12], card.blocks[56:]) == (before[4:12], before[56:])
    directory = (card.blocks[1] + card.blocks[2])[2:].hex()
    assert directory == "0200" * 2 + "03e1" * 11 + "0200" + "0000"
    assert card.blocks[12].startswith(HI)
    assert await read(bench) == [{"text": "hi"}]


async def test_a_4k_whose_sector_16_is_in_use_gets_one_directory(bench):
    card = SimClassic(ADA, "4k")
    card.blocks[65] = b"somebody's data."
    before = card.blocks[64:]
    await bench.reader("jmy504a", card=card)
    await bench.act("write_ndef", text="hi")
    assert card.blocks[1:] == classic(HI + END).blocks[1:] + before


async def test_what_keeps_a_classic_from_being_written(bench):
    module = await bench.reader("jmy504a")

    async def check(card, block, data, code, words):
        card.blocks[block] = bytes.fromhex(data)
        module.remove()
        module.present(card)
        await refused(bench, card, code, words)

    ndef_key, other = "D3F7D3F7D3F7", f"{OFFICE_KEY}FF078069{OFFICE_KEY}"
    await check(SimClassic(ADA), 2, "AB" * 16, "not_blank", "sector 0")
    await check(SimClassic(ADA), 3, other, "wrong_key", "sector 0")
    await check(classic(HI + END), 2, "00" * 16, "bad_ndef", "checksum")
    await check(classic(HI + END), 11, other, "wrong_key", "sector 2")
    await check(classic(HI + END), 11, f"{ndef_key}78778840{OFFICE_KEY}", "not_permitted", "bits")
    await check(classic(HI + END), 7, f"{ndef_key}7F078843{OFFICE_KEY}", "not_permitted", "marked")
    assert await read(bench) == [{"text": "hi"}]


@pytest.mark.parametrize(
    ("model", "card", "code"),
    [("mut100", type2(HI), "not_supported"), ("jmy504a", TypeACard(ADA), "wrong_card_type")],
)
async def test_cards_that_cannot_be_read_are_not_called_empty(bench, model, card, code):
    await bench.reader(model, card=card)
    with fails(code):
        await read(bench)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "exactly one"),
        ({"text": "", "uri": "tel:1"}, "exactly one"),
        ({"uri": "example.com"}, "scheme"),
        ({"uri": "https://example.com/\0"}, "scheme"),
        ({"tag_id": "two words"}, "without spaces"),
        ({"tag_id": "https://www.home-assistant.io/tag/hall"}, "id alone"),
        ({"text": "x" * 4097}, "at most 4,096"),
    ],
)
async def test_bad_requests(bench, fields, words):
    await bench.reader("jmy504a")
    with fails("invalid", words):
        await bench.act("write_ndef", **fields)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("D00000", []),
        ("D10107548264650048 00E4", [{"text": "Hä"}]),
        ("D1010954826465FFFE4800E400", [{"text": "Hä"}]),
        ("B10102550531 560001 32", [{"uri": "tel:12"}]),
        (
            "910102550531 540301613A6278",
            [{"uri": "tel:1"}, {"type": "urn:nfc:ext:a:b", "data": "78"}],
        ),
    ],
)
def test_records_that_others_write(message, expected):
    assert records.decode(bytes.fromhex(message)) == expected


@given(st.integers(0, 255), st.sampled_from([b"T", b"U", b"\xff", b"a/b"]), st.binary(max_size=8))
def test_any_record_is_decoded_or_called_damaged(flags, kind, payload):
    for first in (flags, 0xD0 | flags & 7, 0xD1):
        try:
            decoded = records.decode(bytes([first, len(kind), len(payload)]) + kind + payload)
        except DamagedNdef:
            continue
        assert all(isinstance(value, str) for record in decoded for value in record.values())
