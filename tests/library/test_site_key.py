import json

import pytest

from tapgate.cards.identity import Uid
from tapgate.cards.issued import Issued, Kind, SiteKey
from tapgate.cards.issued.key_export import export_key, import_key
from tapgate.cards.issued.site_key import KeyVersion
from tapgate.schema import validate
from tests.support.errors import fails
from tests.support.issuing import SITE_KEY

PASSPHRASE = "grüne Tür am Hof"
EXPORT = """\
tapgate-site-key-1:
cb0eb5959dbc1fb6ff03861ac0b3a135441b1987e0479ff6c53b7801b0b45a97
0ef3ab743c15dad00a9e6e432b29980bf15b112afec62230abcf050c625e8de7
7a6273389e3328ef14f91037fed0e4aa854bad4215148e5749754df979a34798
00639f19b5f7a22e8680a19aa2232e210e1af385b2c0251248df9c8c095b69e5
d7e6ce8226fd8d42cd01dc7d2af2686edb7be15894f248a9600aad3eaedbd8f9
ad94d8e4e8d71891519073e3ed831884eeb5a38021bafb
"""


def numbers(versions):
    return [version.number for version in versions]


def test_rotating_and_retiring_make_new_values():
    first = SiteKey.generate()
    third = first.rotate().rotate()
    assert numbers(first.versions) == [1]
    assert third.versions[0] == first.current
    assert len({key for v in third.versions for key in (v.door, v.admin)}) == 6
    assert numbers(third.retire(2).accepted()) == [1, 3]
    assert numbers(third.accepted(2)) == [2, 3]
    with fails("refused", "Rotate the key first"):
        third.retire(3)
    with fails("invalid", "It has 1, 2, 3"):
        third.retire(4)
    with fails("refused", "last version"):
        SiteKey((KeyVersion.generate(255),)).rotate()


def test_a_copy_for_proving_has_no_admin_secret_and_no_retired_version():
    whole = SITE_KEY.rotate().retire(1)
    copy = whole.for_proving()
    assert (whole.can_issue, copy.can_issue) == (True, False)
    assert copy.to_json()["versions"] == [
        {"number": 2, "door": whole.current.door.secret.hex(), "admin": None, "retired": False}
    ]
    assert copy.describe() == whole.describe()[1:]
    with fails("refused", "can only check cards"):
        copy.rotate()


def test_nothing_that_is_shown_has_a_secret():
    shown = f"{SITE_KEY!r} {SITE_KEY} {SITE_KEY.describe()}".lower()
    for key in (SITE_KEY.current.door, SITE_KEY.current.admin):
        assert key.secret[:4].hex() not in shown
        assert repr(key.secret).lower() not in shown


def test_each_card_purpose_and_role_has_its_own_key():
    version = SITE_KEY.current
    keys = {
        derive(Uid.parse(uid), purpose)
        for derive in (version.door_key, version.admin_key)
        for uid in ("BD-32-30-63", "BD-32-30-64")
        for purpose in (b"record", b"desfire")
    }
    assert len(keys) == 8


@pytest.mark.parametrize(
    "value",
    [
        SITE_KEY.rotate().retire(1),
        SITE_KEY.for_proving(),
        Issued(Kind.CLASSIC, 255, 31, 2**40 - 1, 2**24 - 1),
        Issued(Kind.NTAG424, 1),
    ],
)
def test_stored_values_come_back(value):
    assert validate(type(value).from_json, json.loads(json.dumps(value.to_json()))) == value


VERSION = SITE_KEY.to_json()["versions"][0]
CARD = {"format": 1, "kind": "classic", "key_version": 1, "sector": 4, "serial": 9, "counter": 2}


@pytest.mark.parametrize(
    ("stored_as", "raw", "words"),
    [
        (SiteKey, [], "expected format 1"),
        (SiteKey, {"format": 2, "other": 1}, "newer Tapgate"),
        (SiteKey, {"format": 1, "versions": []}, "rising order"),
        (SiteKey, {"format": 1, "versions": [VERSION, VERSION]}, "rising order"),
        (SiteKey, {"format": 1, "versions": [{**VERSION, "retired": True}]}, "not retired"),
        (SiteKey, {"format": 1, "versions": [{**VERSION, "door": "00"}]}, "versions[0].door"),
        (Issued, {**CARD, "format": 2}, "newer Tapgate"),
        (Issued, {**CARD, "sector": None}, "expected a sector"),
        (Issued, {**CARD, "kind": "desfire"}, "expected a sector"),
        (Issued, {**CARD, "counter": -1}, "counter"),
    ],
)
def test_damaged_values_are_refused(stored_as, raw, words):
    with fails("invalid", words):
        validate(stored_as.from_json, raw)


def test_an_export_comes_back_and_shows_no_secret():
    key = SITE_KEY.rotate().retire(1)
    export = export_key(key, PASSPHRASE)
    assert key.current.door.secret.hex().encode() not in bytes.fromhex(export.partition(":")[2])
    assert import_key(export, PASSPHRASE) == key


def test_an_old_export_is_read_however_it_was_saved_and_typed():
    saved = "\ufeff\r\n  " + EXPORT.upper().replace("\n", " \r\n")
    assert import_key(saved, "gru\u0308ne Tu\u0308r am Hof\n") == SITE_KEY


@pytest.mark.parametrize(
    ("export", "passphrase", "code", "words"),
    [
        (EXPORT, PASSPHRASE.lower(), "wrong_passphrase", "passphrase is wrong"),
        (EXPORT, "short", "invalid", "12 to 1000 characters"),
        (EXPORT[:60], PASSPHRASE, "invalid", "cut short"),
        (EXPORT + "Regards", PASSPHRASE, "invalid", "more than hex"),
        (EXPORT.replace("key-1", "key-2"), PASSPHRASE, "invalid", "newer Tapgate"),
        ("", PASSPHRASE, "invalid", "does not start with"),
        (EXPORT * 1000, PASSPHRASE, "invalid", "longer than"),
    ],
    ids=range(7),
)
def test_a_bad_import_says_why(export, passphrase, code, words):
    with fails(code, words):
        import_key(export, passphrase)
