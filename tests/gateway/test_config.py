"""The gateway's file, as people write and save it."""

import pytest

from mqtt_gateway.config import load_config
from tapgate.files import BadFile

BLOCK_1 = "sector: 1, key: mad, block: 1, equals: " + "00" * 16
READERS = "readers:\n  front: {port: /dev/made-up, model: jmy504a}\n"
LINE = "{gpio: {chip: 0, line: 17}}"
DOUBLINGS = [f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)]
GOOD = f"""{READERS}\
  院子: {{port: /dev/made-up-2, model: MU100}}
keys: {{office: 012345678901}}
doors:
  院子: {{reader: [front, 院子], lock: {{pulse: 院子}}, require: {{sector: 1, key: office}}}}
people:
  007: {{name: Zoë, cards: [12345678, 01234567, 12:34:56:10, 0000000258, 1e234567]}}
rules:
  - {{people: [007], doors: [院子]}}
"""


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        path = tmp_path / "gateway.yaml"
        path.write_bytes(text.encode(encoding))
        return load_config(path)

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_values_are_the_text_that_was_typed(load, encoding, newline):
    config = load(GOOD.replace("\n", newline), encoding)
    person = config.policy.people["007"]
    assert (person.name, config.warnings) == ("Zoë", ())
    assert list(map(str, person.cards)) == [
        "12-34-56-78", "01-23-45-67", "12-34-56-10", "02-01-00-00", "1E-23-45-67",
    ]  # fmt: skip
    door = config.policy.doors["院子"]
    assert (door.unlock_seconds, door.proof.key.key.secret.hex()) == (2, "012345678901")


def test_only_readers_are_required(load):
    assert load(READERS).mqtt is None


def test_anchors_and_merges_work(load):
    doors = load(f"{READERS}doors:\n  a: &door {{reader: front}}\n  b: {{<<: *door}}").policy.doors
    assert doors["b"].readers == ("front",)
    assert doors["b"].unlock_seconds == 5


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("door: {}", 3, "did you mean doors?"),
        ("readers: {}", 3, "already on line 1"),
        ("id: a/b", 3, "cannot contain /"),
        ("timezone: Berlin", 3, "such as Europe/Berlin"),
        ("timezone: ../x", 3, "such as Europe/Berlin"),
        ("  back: {port: x, model: jmy999}", 3, "expected one of"),
        ("  back: {model: mut100}", 3, "port: required"),
        ("  back: {port: /dev/made-up, model: jmy504a}", 3, "reader front"),
        ("  back: {port: x, model: jmy504a, beep: true}", 3, "the JMY504A does not have a buzzer"),
        ("  'a+': {port: x, model: mut100}", 3, "cannot contain /"),
        ("\tback: x", 3, "a tab in the indentation"),
        ("```", 3, "fence of a code block"),
        ("id:\xa0hall\ntimezone: UTC", 3, "no-break"),
        ("id\uff1ahall\ntimezone: UTC", 3, "full-width colon"),
        ("id: @hall", 3, "cannot start any token"),
        ("keys: {a:7C19E04BD2A6}", 3, "a colon and a space"),
        ("mqtt: {host: x, password 7C19E04BD2A6}", 3, "a colon and a space"),
        ("state_dir: ~made-up-user/state", 3, "write the whole path"),
        ("people: ~made-up-user/people.csv", 3, "write the whole path"),
        ("people: {file: a.csv, card_format: octal}", 3, "expected one of hex"),
        ("doors:\n  a:\n    contact: {mqtt: {topic: a}}", 5, "mqtt section"),
        ("doors:\n  a:\n    contact: {mqtt: {topic: a, active: 'false'}}", 5, "go together"),
        (f"doors:\n  a:\n    lock: {LINE}\n    contact: {LINE}", 6, "drives the lock of door a"),
        ("keys: {a: [\nb: c", 5, "from line 3"),
        ("keys:\n  a: 7C19E04BD2A", 4, "two digits to each byte"),
        ("keys:\n  a: 7C19E04BD2A6: x", 4, "mapping values are not allowed"),
        ("keys:\n  factory: 7C19E04BD2A6", 3, "well-known"),
        ("keys:\n  a: !env TAPGATE_NOT_SET", 4, "TAPGATE_NOT_SET is not set"),
        ("keys:\n  a: !file nowhere", 4, "No such file"),
        ("keys:\n  a: !secret a", 4, "expected !env or !file"),
        ("mqtt: {host: 'mqtt://x'}", 3, "host name or address alone"),
        ("mqtt:\n  host: x\n  port: many", 5, "1 to 65535"),
        ("mqtt:\n  host: x\n  allow:\n    - unlok", 6, "did you mean unlock?"),
        ("mqtt:\n  host: x\n  tls:", 5, "is empty"),
        ("mqtt:\n  host: x\n  tls: {ca: nowhere}", 5, "PEM"),
        ("doors: [a]", 3, "expected a mapping"),
        ("doors:\n  a:\n    reader: frnt", 5, "did you mean front?"),
        ("doors:\n  a:\n    require:", 5, "is empty"),
        ("doors:\n  a:\n    require: {sector: 1, key: offce}", 5, "no key has this name"),
        ("doors:\n  a:\n    require: {sector: 1, key: 7C19E04BD2A6}", 5, "not the key itself"),
        ("doors:\n  a:\n    require: {sector: 1, key: mad, block: 4}", 5, "go together"),
        (f"doors: {{a: {{require: {{{BLOCK_1}}}}}}}", 3, "4 to 6"),
        ("doors:\n  a:\n    lock: {pulse: front}", 5, "reader front does not support"),
        ("doors:\n  a:\n    lock: {pulse: front}\n    unlock_seconds: 3", 6, "2.5 seconds"),
        ("doors:\n  a:\n    lock: {entity: lock.a}", 5, "exactly one of mqtt"),
        ("doors:\n  a:\n    lock: {mqtt: {topic: a, unlock: U}}", 5, "relocks_itself"),
        ("doors:\n  a:\n    lock: {mqtt: {topic: a, unlock: U, lock: L}}", 5, "mqtt section"),
        ("doors:\n  a:\n    lock: {mqtt: {topic: 'a/#', unlock: U, lock: L}}", 5, "without + or #"),
        ("people:\n  a:\n    cards:\n      - BD323063\n      - BD3230", 7, "expected a UID"),
        ("people:\n  a: {cards: 08123456}", 4, "random"),
        ("people:\n  a: {cards: [BD323063]}\n  b: {cards: [1664103101]}", 5, "belongs to a"),
        ("rules:\n  - {people: [a], doors: [x]}", 4, "no door x"),
        ("rules:\n  - {doors: []}", 4, "groups or people"),
        ("id: *nothing", 3, "without an anchor"),
        ("---\nid: b", 3, "second document"),
        ("id: a\0", 3, "control character"),
        ("id: " + "[" * 30, 3, "nested deeper than the limit of 20"),
        ("id: " + "[" * 100_000, 3, "nest"),
        ("a0: &a0 [x, x]\n" + "".join(DOUBLINGS), 21, "2,000,000 values"),
    ],
    ids=lambda value: str(value)[:40],
)  # fmt: skip
def test_a_mistake_has_its_line_and_what_was_expected(load, text, line, words):
    with pytest.raises(BadFile) as mistake:
        load(READERS + text)
    message = str(mistake.value)
    assert f"gateway.yaml, line {line}: " in message
    assert words in message
    assert "7C19E04BD2A" not in message


@pytest.mark.parametrize("text", ["", "# Nothing yet.\n", "[a]", "a"])
def test_a_file_without_readers(load, text):
    with pytest.raises(BadFile, match=r"line 1: .*readers"):
        load(text)


def test_a_legacy_code_page_is_named_and_not_guessed(load):
    with pytest.raises(BadFile, match="line 3: not UTF-8"):
        load(f"{READERS}people: {{zoë: {{}}}}", "cp1252")


def test_a_rule_for_nobody_is_only_a_warning(load):
    config = load(
        f"{READERS}doors: {{a: {{}}}}\nrules:\n  - {{groups: [x], people: [y], doors: a}}"
    )
    assert [str(warning).partition("yaml, ")[2] for warning in config.warnings] == [
        "line 3: doors.a: has no lock, so it only reports its decisions",
        "line 5: rules[0].people: there is no person y",
        "line 5: rules[0].groups: nobody is in group x",
    ]
