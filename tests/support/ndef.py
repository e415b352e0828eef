"""Cards with NDEF on them, built and read apart from the product's code."""

from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.ultralight import SimUltralight

TAG = "04-01-02-03-04-05-06"
# As phones and other libraries write them.
MAD1 = bytes.fromhex("1401" + "03E1" * 15)
MAD2 = bytes.fromhex("E801" + "03E1" * 23)
MAD_TRAILER = "A0A1A2A3A4A5787788{}FFFFFFFFFFFF"
NDEF_TRAILER = bytes.fromhex("D3F7D3F7D3F77F078840FFFFFFFFFFFF")


def record_tlv(kind, payload):
    size = len(payload)
    head = bytes([0xD1, 1, size]) if size < 256 else b"\xc1\x01" + size.to_bytes(4)
    record = head + kind + payload
    size = len(record)
    return (bytes([3, size]) if size < 255 else b"\x03\xff" + size.to_bytes(2)) + record


def text_tlv(text):
    return record_tlv(b"T", b"\x02en" + text.encode())


def tag_tlv(tag_id):
    return record_tlv(b"U", b"\x02home-assistant.io/tag/" + tag_id.encode())


def _fill(memory, places, data):
    size = len(memory[0])
    for place, start in zip(places, range(0, len(data), size), strict=False):
        memory[place] = data[start : start + size].ljust(size, b"\0")


def type2(data, kind="ntag213", uid=TAG):
    card = SimUltralight(uid, kind)
    _fill(card.pages, range(4, 256), data)
    return card


def classic(data, uid="BD-32-30-63"):
    card = SimClassic(uid)
    _fill(card.blocks, (1, 2, 3), MAD1 + bytes.fromhex(MAD_TRAILER.format("C1")))
    card.blocks[7::4] = [NDEF_TRAILER] * 15
    _fill(card.blocks, (n for n in range(4, 64) if n % 4 != 3), data)
    return card


def area_of(card):
    """The bytes in which a phone would look for TLVs. None if the card is not formatted."""
    if isinstance(card, SimUltralight):
        magic, _, size, _ = card.pages[3]
        return b"".join(card.pages[4 : 4 + 2 * size]) if magic == 0xE1 else None
    if card.blocks[3][:6] != bytes.fromhex("A0A1A2A3A4A5"):
        return None
    directory = card.blocks[1] + card.blocks[2]
    sectors = [n for n in range(1, 16) if directory[2 * n : 2 * n + 2] == b"\x03\xe1"]
    assert all(card.blocks[4 * n + 3] == NDEF_TRAILER for n in sectors)
    return b"".join(block for n in sectors for block in card.blocks[4 * n : 4 * n + 3])


def message_on(card):
    """The first NDEF TLV, or nothing if there is none or it is empty."""
    data = area_of(card) or b""
    while (data := data.lstrip(b"\0")) and data[0] != 0xFE:
        end = 2 + data[1] if data[1] < 255 else 4 + int.from_bytes(data[2:4])
        if data[0] == 3:
            return data[:end] if data[1] else b""
        data = data[end:]
    return b""
