import pytest

from tapgate.cards.classic.access_bits import AccessBits
from tapgate.cards.identity import CardType, Uid
from tapgate.cards.keys import Key
from tapgate.schema import hex_bytes


@pytest.mark.parametrize(
    "typed",
    [
        "BD-32-30-63",
        "bd323063",
        "bd:32:30:63",
        " Bd 32 30 63 ",
        "0xBD323063",
        "1664103101",
        1664103101,
    ],
)
def test_every_spelling_of_a_uid(typed):
    assert str(Uid.parse(typed)) == "BD-32-30-63"


def test_eight_digits_are_hex_and_ten_are_a_fob_number():
    assert str(Uid.parse("12345678")) == "12-34-56-78"
    assert str(Uid.parse("0000000258")) == "02-01-00-00"
    assert Uid.parse("02-01-00-00").decimal == "0000000258"
    assert Uid.parse("63-30-32-BD") != Uid.parse("BD-32-30-63")


@pytest.mark.parametrize(
    "typed", ["", "A41C29F", "BD-32-30", "4294967296", "B-D3-23-06-3", "GG323063", 12345678, None]
)
def test_what_is_no_uid(typed):
    with pytest.raises(ValueError, match=r"UID|number"):
        Uid.parse(typed)


def test_only_a_short_uid_starting_08_is_random():
    uids = ["08-01-02-03", "08-01-02-03-04-05-06", "80-01-02-08"]
    assert [Uid.parse(uid).is_random for uid in uids] == [True, False, False]


@pytest.mark.parametrize(
    ("saks", "name"),
    [
        ("00", "mifare_ultralight"),
        ("09", "mifare_mini"),
        ("08 88 28 68", "mifare_classic_1k"),
        ("18 38 78", "mifare_classic_4k"),
        ("10 11", "mifare_plus"),
        ("20 60", "iso14443_4a"),
        ("01 53", "iso14443a"),
    ],
)
def test_the_type_follows_the_sak(saks, name):
    assert {CardType.from_sak(sak) for sak in bytes.fromhex(saks)} == {name}


@pytest.mark.parametrize("typed", ["0a1B", "0A 1b", "0a:1b", "0x0A1B", "0x0a 0X1b", "0A-1B\n"])
def test_every_spelling_of_hex(typed):
    assert hex_bytes(2)(typed) == b"\x0a\x1b"


@pytest.mark.parametrize("typed", ["0A", "A1B", "A 1B", "0A1B2C", "0A1G", 1234])
def test_hex_is_never_padded_or_cut(typed):
    with pytest.raises(ValueError, match="expected 2 bytes"):
        hex_bytes(2)(typed)


def test_a_key_does_not_show_itself():
    assert repr(Key.parse("7C19E04BD2A6")) == "Key()"


@pytest.mark.parametrize(
    ("raw", "conditions"),
    [
        ("FF0780", (0b000, 0b000, 0b000, 0b001)),  # NXP's transport configuration.
        ("787788", (0b100, 0b100, 0b100, 0b011)),  # The MAD sector, by AN10787.
        ("7F0788", (0b000, 0b000, 0b000, 0b011)),  # A writable NDEF sector, by AN1304.
        ("078F0F", (0b010, 0b010, 0b010, 0b110)),  # A read-only one.
        ("08778F", (0b110, 0b110, 0b110, 0b011)),
    ],
)
def test_published_access_bits(raw, conditions):
    assert AccessBits.decode(bytes.fromhex(raw)).conditions == conditions
    assert AccessBits(conditions).encode().hex().upper() == raw


@pytest.mark.parametrize("bit", range(24))
def test_any_flipped_access_bit_is_malformed(bit):
    with pytest.raises(ValueError, match="inverted copy"):
        AccessBits.decode((0xFF0780 ^ 1 << bit).to_bytes(3))
