"""Access bits and value blocks, against NXP's MF1S503x data sheet and listings of real cards."""

import pytest

from tapgate.cards.classic.access_bits import AccessBits
from tapgate.cards.classic.value_block import decode_value, encode_value


@pytest.mark.parametrize(
    ("raw", "conditions"),
    [
        ("FF0780", (0b000, 0b000, 0b000, 0b001)),
        ("787788", (0b100, 0b100, 0b100, 0b011)),
        ("7F0788", (0b000, 0b000, 0b000, 0b011)),
        ("FF03C0", (0b000, 0b000, 0b001, 0b001)),
    ],
)
def test_access_bits(raw, conditions):
    assert AccessBits.decode(bytes.fromhex(raw)).conditions == conditions
    assert AccessBits(conditions).encode() == bytes.fromhex(raw)


@pytest.mark.parametrize(
    ("address", "block"),
    [(17, "87D612007829EDFF87D6120011EE11EE"), (62, "87D612007829EDFF87D612003EC13EC1")],
)
def test_value_blocks(address, block):
    assert encode_value(1234567, address) == bytes.fromhex(block)
    assert decode_value(bytes.fromhex(block)) == 1234567
