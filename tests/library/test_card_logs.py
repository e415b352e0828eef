"""The host and the simulated cards each face the logs alone, so they cannot share a mistake."""

import pytest
from cryptography.hazmat.primitives.ciphers.algorithms import AES
from cryptography.hazmat.primitives.cmac import CMAC

from tapgate.cards.aes import FACTORY_KEY, AesKey, xor
from tapgate.cards.desfire.ev1 import Ev1Session
from tapgate.cards.desfire.ev2 import Ev2Cipher, Ev2Session
from tapgate.cards.desfire.native import Code, ReplyNotAuthentic
from tapgate.simulator.cards.desfire import SimApplication, SimDesfire
from tapgate.simulator.cards.native import StoredKey
from tapgate.simulator.cards.ntag424 import SimNtag424
from tests.library import card_logs as logs

h = bytes.fromhex
UID = "04958CAA5C5E80"
FILE_SETTINGS = "0040EEEE000100D1FE001F00004400004400002000006A0000"
NEW_FILE_SETTINGS = "4000E0C1F121200000430000430000"
KEY_2, KEY_0 = "F3847D627727ED3BC9C4CC050489B966", "5004BF991F408672B1EF00F08F9E8647"


def key(secret):
    return AesKey(h(secret))


def wrapped(frames):
    """Native frames as APDUs."""
    return [
        (
            f"90{sent[:2]}0000{f'{len(sent) // 2 - 1:02X}' if sent[2:] else ''}{sent[2:]}00",
            f"{reply[2:]}91{reply[:2]}",
        )
        for sent, reply in frames
    ]


class LoggedCard:
    def __init__(self, exchanges):
        self.left = list(exchanges)

    async def send(self, apdu):
        expected, reply = self.left.pop(0)
        assert apdu.hex().upper() == expected
        return h(reply)


def replay(applet, exchanges):
    for apdu, reply in exchanges:
        assert applet.process(h(apdu)).hex().upper() == reply


def flipped(reply):
    return f"{h(reply)[0] ^ 1:02X}{reply[2:]}"


@pytest.fixture
def rnd_a(monkeypatch):
    return lambda value: monkeypatch.setattr("secrets.token_bytes", lambda size: h(value))


@pytest.mark.parametrize(("master", "data", "expected"), logs.DIVERSIFIED)
def test_diversified_keys(master, data, expected):
    assert key(master).diversify(h(data)) == key(expected)


@pytest.mark.parametrize("size", range(1, 32))
def test_every_size_of_input_is_diversified_as_an10922_describes(size):
    master, data = key(KEY_2), bytes(range(size))
    # The CMAC of an empty message is the encryption of its padding and the second subkey.
    padded_subkey = master.decrypt(CMAC(AES(master.secret)).finalize())
    second = int.from_bytes(padded_subkey) ^ 1 << 127
    first = (second ^ 0x87) >> 1 | 1 << 127 if second & 1 else second >> 1
    message = (b"\x01" + data + b"\x80").ljust(32, b"\0")[:32]
    masked = xor(message, (first if size == 31 else second).to_bytes(32))
    assert master.diversify(data).secret == master.encrypt(masked)[16:]


@pytest.mark.parametrize("log", logs.EV1_LOGS)
async def test_the_host_says_what_a_real_desfire_was_told(log, rnd_a):
    rnd_a(log.rnd_a)
    card, changes = LoggedCard(wrapped(log.frames)), iter(log.changes)
    session = await Ev1Session.authenticate(card.send, log.key_number, key(log.key))
    assert session.cipher.key == key(log.session_key)
    for sent, reply in log.frames[2:]:
        code, data = Code(h(sent)[0]), h(sent)[1:]
        if code is Code.CHANGE_KEY:
            old, new, version = next(changes)
            await session.change_key(data[0], key(old), key(new), version)
        else:
            assert await session.command(code, data) == h(reply)[1:-8]
    assert not card.left


@pytest.mark.parametrize("log", logs.EV1_LOGS)
def test_the_simulated_desfire_answers_as_the_real_one_did(log):
    applet = SimDesfire(UID).applet
    keys = [StoredKey(), StoredKey()]
    keys[log.key_number] = StoredKey(key(log.key), 0x10)
    applet.applications[b"LOG"], applet.aid = SimApplication(0x0F, keys), b"LOG"
    applet.make_challenge = lambda: h(log.rnd_b)
    replay(applet, wrapped(log.frames))
    for _, new, version in log.changes[-1:]:
        assert keys[h(log.frames[-1][0])[1]] == (key(new), version)


def cipher(message):
    return Ev2Cipher(
        h(message.transaction), key(message.enc_key), key(message.mac_key), message.counter
    )


async def test_the_host_authenticates_as_in_an12196(rnd_a):
    rnd_a(logs.EV2_RND_A)
    card = LoggedCard(logs.EV2_AUTHENTICATION)
    session = await Ev2Session.authenticate(card.send, 0, FACTORY_KEY)
    assert session.cipher == cipher(logs.CHANGE_FILE_SETTINGS._replace(counter=0))


@pytest.mark.parametrize(
    ("message", "say", "result"),
    [
        (
            logs.GET_FILE_SETTINGS,
            lambda s: s.command(Code.GET_FILE_SETTINGS, b"\2"),
            h(FILE_SETTINGS),
        ),
        (
            logs.CHANGE_FILE_SETTINGS,
            lambda s: s.encrypted(Code.CHANGE_FILE_SETTINGS, b"\2", h(NEW_FILE_SETTINGS)),
            b"",
        ),
        (logs.GET_CARD_UID, lambda s: s.encrypted(Code.GET_CARD_UID), h(UID)),
        (logs.CHANGE_KEY_2, lambda s: s.change_key(2, FACTORY_KEY, key(KEY_2), 1), None),
        (logs.CHANGE_KEY_0, lambda s: s.change_key(0, FACTORY_KEY, key(KEY_0), 1), None),
    ],
    ids=lambda value: getattr(value, "apdu", "")[2:12],
)
async def test_the_host_sends_the_messages_of_an12196(message, say, result):
    card = LoggedCard([(message.apdu, message.reply)])
    assert await say(Ev2Session(card.send, 0, cipher(message))) == result
    assert not card.left


def test_the_simulated_ntag_answers_as_in_an12196():
    applet = SimNtag424(UID).applet
    applet.make_challenge = lambda: h(logs.EV2_RND_B)
    applet.make_transaction = lambda: h(logs.CHANGE_FILE_SETTINGS.transaction)
    applet.file_settings[2] = h(FILE_SETTINGS[2:8] + FILE_SETTINGS[14:])
    replay(applet, [("00A4040C07D276000085010100", "9000"), *logs.EV2_AUTHENTICATION])
    assert applet.cipher == cipher(logs.CHANGE_FILE_SETTINGS._replace(counter=0))

    def answers(*messages):
        for message in messages:
            applet.cipher = cipher(message)
            replay(applet, [(message.apdu, message.reply)])

    answers(logs.GET_FILE_SETTINGS)
    # The examples are of different tags. On this one, key 0 may change the settings.
    applet.file_settings[2] = h("00E0EE")
    answers(logs.CHANGE_FILE_SETTINGS, logs.GET_CARD_UID, logs.CHANGE_KEY_2, logs.CHANGE_KEY_0)
    assert applet.file_settings[2] == h(NEW_FILE_SETTINGS)
    assert (applet.keys[2], applet.keys[0]) == ((key(KEY_2), 1), (key(KEY_0), 1))


async def test_the_host_refuses_a_reply_with_one_bit_changed(rnd_a):
    log = logs.EV1_LOGS[1]
    rnd_a(log.rnd_a)
    first, second, (apdu, reply) = wrapped(log.frames[:3])
    card = LoggedCard([first, second, (apdu, flipped(reply))])
    session = await Ev1Session.authenticate(card.send, 0, key(log.key))
    with pytest.raises(ReplyNotAuthentic):
        await session.command(Code.GET_KEY_VERSION, b"\0")

    message = logs.GET_CARD_UID
    card = LoggedCard([(message.apdu, flipped(message.reply))])
    with pytest.raises(ReplyNotAuthentic):
        await Ev2Session(card.send, 0, cipher(message)).command(Code.GET_CARD_UID)
