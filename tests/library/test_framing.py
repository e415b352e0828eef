"""No codec crashes, hangs or stays out of step."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapgate.protocols.framing import Decoder
from tapgate.protocols.ga467_frames import GA467, HEADER
from tapgate.protocols.jmy_frames import JCP04, STUFFED
from tapgate.protocols.mut100_frames import FRAMING as MUT100
from tapgate.readers.models import MODELS

each_framing = pytest.mark.parametrize(
    "framing", [STUFFED, JCP04, MUT100, GA467.framing], ids=lambda framing: type(framing).__name__
)
awkward = st.lists(
    st.sampled_from([b"\xaa", b"\xbb", b"\0", b"\xaa\xbb", b"\x02\x10\x12", HEADER, HEADER + b"\5"])
    | st.binary(max_size=5),
    max_size=10,
).map(b"".join)
bodies = awkward.map(lambda data: b"\x21\x01" + data)


@each_framing
@given(sent=st.lists(bodies, max_size=4), cuts=st.lists(st.integers(0, 250)))
def test_frames_survive_any_split(framing, sent, cuts):
    stream = b"".join(map(framing.wrap, sent))
    edges = [0, *sorted(cuts), None]
    decoder = Decoder(framing)
    pieces = [stream[start:end] for start, end in pairwise(edges)]
    assert [body for piece in pieces for body in decoder.feed(piece)] == sent


@each_framing
@given(noise=awkward | st.binary(max_size=600), body=bodies)
def test_noise_costs_one_frame_at_most(framing, noise, body):
    """Noise and a frame's first bytes can add up to a valid frame, which swallows that one."""
    decoder = Decoder(framing)
    decoder.feed(noise)
    for _ in range(2):
        found = decoder.feed(framing.wrap(body)) + decoder.line_is_quiet()
    assert found[-1] == body


@each_framing
def test_a_frame_behind_a_cut_off_one_is_found(framing):
    decoder = Decoder(framing)
    found = decoder.feed(framing.wrap(bytes(range(1, 50)))[:12] + framing.wrap(b"\x21\x01"))
    assert found + decoder.line_is_quiet() == [b"\x21\x01"]


@each_framing
def test_a_pause_inside_a_frame_loses_nothing(framing):
    body = b"\x21\x01" + framing.wrap(b"\x20\x01") + b"\x05\x06"
    frame = framing.wrap(body)
    decoder = Decoder(framing)
    assert decoder.feed(frame[:-2]) + decoder.line_is_quiet() == []
    assert decoder.feed(frame[-2:]) == [body]


@each_framing
@given(body=bodies, position=st.integers(0, 200), bit=st.integers(0, 7))
def test_a_damaged_frame_is_not_taken_for_the_original(framing, body, position, bit):
    frame = bytearray(framing.wrap(body))
    if frame.endswith(b"\xaa\0") and framing is STUFFED:
        del frame[-1]  # It follows the checksum, and is ignored.
    frame[position % len(frame)] ^= 1 << bit
    assert body not in Decoder(framing).feed(bytes(frame))


@pytest.mark.parametrize("stuffing", ["00", ""])
def test_a_length_or_checksum_of_aa_is_read_stuffed_or_not(stuffing):
    decoder = Decoder(STUFFED)
    assert decoder.feed(bytes.fromhex(f"AABB 03 15 BC AA{stuffing}")) == [b"\x15\xbc"]
    long = bytes.fromhex(f"AABB AA{stuffing} 31 {'01' * 168} 9B")
    assert decoder.feed(long) == [b"\x31" + b"\1" * 168]


def test_a_checksum_of_aa_is_sent_stuffed():
    assert STUFFED.wrap(b"\x15\xbc").hex() == "aabb0315bcaa00"


@given(data=st.binary(max_size=70) | st.sampled_from([b"A", b"A\xff", b"B", b"\1\0\0\0"]))
def test_no_reply_crashes_its_parser(data):
    """A ValueError makes the line pass a frame over. Any other error would end the scan loop."""
    commands = {command for driver in MODELS.values() for command in driver.commands}
    refused = set()
    for command in commands:
        try:
            command.reply(data)
        except ValueError:
            refused.add(command.name)
    assert ("write_block" in refused) == bool(data)
