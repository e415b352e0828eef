import codecs
import io
import json
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapgate.access.people import parse_people
from tapgate.access.spreadsheet import (
    MAX_BYTES,
    BadSpreadsheet,
    CardFormat,
    DateOrder,
    changes,
    read_people,
)

UID, OTHER = "BD-32-30-63", "04-A1-B2-C3"
ADA = {"ada": {"name": "Ada", "cards": [UID]}}


def problems(content, **options):
    with pytest.raises(BadSpreadsheet) as caught:
        read_people(content, **options)
    return caught.value.problems


def sheet(column, cell):
    cards = "" if column == "cards" else ";cards"
    return f'name;{column}{cards}\nAda;"{cell}"\n'


def check_cell(column, cell, expected, field=None, **options):
    """`expected` is the field's value, or after a ! part of the one problem, on line 2."""
    if str(expected).startswith("!"):
        [(line, problem)] = problems(sheet(column, cell), **options)
        assert line == 2
        assert expected[1:] in problem
    else:
        assert read_people(sheet(column, cell), **options)["ada"].get(field or column) == expected


@pytest.mark.parametrize(
    ("codec", "name"),
    [
        *((codec, "Zoë 李") for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *((codec, "Zoë 李") for codec in ("utf-16-le", "utf-16-be")),
        *(("cp1252", name) for name in ("Müller", "José", "Größe", "Conceição", "O\u2019Neil")),
        *(("cp1252", name) for name in ("Åsa Öberg", "Þórður", "MÜLLER", "Mª Núñez", "Määttä")),
        *(("gbk", name) for name in ("李雷", "王", "韩梅梅", "王喆", "A栋张三", "欧阳 Ada")),
        ("gb18030", "刘䶮明"),
    ],
)
def test_encodings(codec, name):
    [person] = read_people(f"name,cards\r\n{name},{UID}\r\n".encode(codec)).values()
    assert person == {"name": name, "cards": [UID]}


@pytest.mark.parametrize(
    "name",
    [
        "Мария".encode("cp1251"),
        "Małgorzata".encode("cp1250"),
        "Müller".encode("mac_roman"),
        "Müller".encode("cp850"),
        "やまだ".encode("shift_jis"),
        b"Jos\xe9 " + "Müller".encode(),
    ],
)
def test_other_code_pages_are_refused(name):
    [(line, problem)] = problems(b"name,cards\nAda,\n" + name + b",\n")
    assert line == 3
    assert "CSV UTF-8" in problem


@pytest.mark.parametrize(
    "content",
    [
        *(f"name{s}cards\nAda{s}{UID}" for s in (",", ";", "\t", "|", "\uff0c", " , ")),
        f"sep=:\r\nname:cards\r\nAda:{UID}\r\n",
        f"\ufeffsep=;\nname;cards\nAda;{UID}\n",
        f"name,cards\rAda,{UID}\r",
        f'"Keys, by name\n\n;;\nName;Card;;\n\n ; ;;\nAda;{UID};;\n;;;\n',
        f"Name list,,\nNo.,  FULL_NAME ,Card(s)\n1, Ada ,{UID}\n2,,\n",
        f'"Card\nnumber",Card holder\n"{UID}",Ada\n',
        f"序号,姓名,卡号\uff08必填\uff09\n1,Ada,{UID}\n",
        f"姓名 Name,卡号/Card No.\nAda,{UID}\n",
        f"name,user,cards,Cards (old),badge\nAda,x,{UID},{OTHER},7\n",
        f"id,name,cards,groups,disabled\n,Ada,{UID}\n",
    ],
)
def test_layouts(content):
    assert read_people(content.encode()) == ADA


def test_every_field_under_other_headings():
    people = read_people(
        "Staff No,First name,Surname,Card 1,Card 2,Lost card,Roles,Start,Expires,Use limit,Active\n"
        f"007,Ada,Lovelace,{UID},{OTHER},0a0b0c0d,a; night shift,2026-01-02,31 Dec 2026,0,No\n"
    )
    assert people == {
        "007": {
            "name": "Ada Lovelace",
            "cards": [UID, OTHER],
            "lost_cards": ["0A-0B-0C-0D"],
            "groups": ["a", "night shift"],
            "valid_from": "2026-01-02",
            "valid_until": "2026-12-31",
            "max_uses": 0,
            "disabled": True,
        }
    }
    assert parse_people(people)["007"].valid_until.isoformat() == "2027-01-01T00:00:00"


@pytest.mark.parametrize(
    ("content", "line", "problem"),
    [
        ("", None, "empty"),
        (f"Ada,{UID}\n", None, "header with the columns name and cards"),
        ("<html><table>", None, "not a CSV file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", None, "Excel workbook"),
        (codecs.BOM_UTF16_LE + b"n\0a", 1, "not in Unicode"),
        ("Keys\nname,cards,valid untill\n", 2, "meant as valid_until?"),
        ("name,fob,badge\n", 1, "'fob' and 'badge' each mean cards"),
        ("name,cards,name\n", 1, "each mean name"),
        (f"name,cards\nAda,{UID},{OTHER}\n", 2, "more cells than the header"),
        (f"no,name,cards\n1;Ada;{UID}\n", 2, "no ','"),
        (f'name,cards\n"Ada,{UID}\nEve,{OTHER}\n', 2, "quote"),
        (f'name,cards,note\nAda,,"two\nlines"\n\n,{UID}\n', 5, "neither a name nor an id"),
        (f"name,cards\nAda,{UID}\nTotal: 1,\n", 3, "totals"),
        ("name,cards\n???,\n", 2, "no letter or digit"),
        ("id,cards\n1.23457E+11,\n", 2, "rounded"),
        (f"id,cards\n{'x' * 101},\n", 2, "id: expected 1 to 100"),
        (f"name,cards\n{'x' * 201},\n", 2, "name: expected at most 200"),
        ("name,cards,from,to\nAda,,2026-02-02,2026-02-01\n", 2, "valid_until: must come after"),
        ("name,groups\nAda,staff\n", 2, "no column named cards"),
        ("name,cards\nAda L.,\nada-l,\n", 3, "id ada_l is also that of line 2"),
        (f"name,cards\nAda,{UID}\nEve,1664103101\n", 3, "already belongs to ada on line 2"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_files(content, line, problem):
    [found] = problems(content)
    assert found[0] == line
    assert problem in found[1]


def test_a_workbook_is_to_be_saved_as_csv():
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    with pytest.raises(BadSpreadsheet, match=r"\.xlsx.*save it as \"CSV"):
        read_people(workbook.getvalue())


def test_limits():
    for content, limit in (
        (b"x" * (MAX_BYTES + 1), "16,000,000 bytes"),
        ("\n" * 200_001, "200,000 lines"),
        ("name,cards\n" + "a,\n" * 100_001, "100,000 people"),
        ("name,cards" + ",x" * 199, "200 columns"),
        ("name,cards\nAda," + "0" * 140_000, "131,072 characters"),
    ):
        with pytest.raises(BadSpreadsheet, match=limit):
            read_people(content)


def test_every_bad_row_is_carried_and_twenty_are_spelled_out():
    with pytest.raises(BadSpreadsheet) as caught:
        read_people("name,cards\n" + "".join(f"P{n},oops\n" for n in range(25)))
    assert [line for line, _ in caught.value.problems] == list(range(2, 27))
    message = str(caught.value).splitlines()
    assert message[0].startswith("line 2: cards: 'oops'")
    assert message[20:] == ["and 5 more"]


@pytest.mark.parametrize(
    ("cell", "card_format", "expected"),
    [
        *((cell, None, [UID]) for cell in ("bd323063", "bd:32:30:63", "BD 32 30 63", "0xBD323063")),
        *((cell, None, [UID]) for cell in ("1664103101", "'1664103101", '=""1664103101""')),
        *((cell, None, [UID]) for cell in ("1,664,103,101", "1664103101.0", f"{UID}, {UID}")),
        ("\uff22\uff24\u201332\u201330\u201363\u200b", None, [UID]),
        *((f"{UID}{s}04a1b2c3", None, [UID, OTHER]) for s in (",", "; ", " ", "\n", "/", "、")),
        ("1234E567", None, ["12-34-E5-67"]),
        ("w26-1-2", "reversed_hex", ["W26-001-00002"]),
        ("-", None, None),
        *((cell, None, "!rounded") for cell in ("3.41E+09", "3,41E+09", f"{UID}, 3E+09")),
        ("3.41E+09", "decimal", "!'3.41E+09' was rounded"),
        *(("A41C29F", form, "!write 0A-41-C2-9F") for form in (None, "hex", "reversed_hex")),
        ("12345678", None, "!set card_format"),
        ("12345678", "hex", ["12-34-56-78"]),
        ("12345678", "reversed_hex", ["78-56-34-12"]),
        ("12345678", "decimal", ["4E-61-BC-00"]),
        ("63-30-32-BD", "reversed_hex", [UID]),
        (UID, "decimal", [UID]),
        ("123456789", None, "!leading zeros"),
        ("04112233445566", None, "!hex or decimal"),
        ("04112233445566", "hex", ["04-11-22-33-44-55-66"]),
        ("1122334455667780", "hex", "!cut to 15 digits"),
        *(("4294967296", form, "!above 4294967295") for form in (None, "decimal")),
        ("1664103101", "hex", "!printed number"),
        ("BD323063", "decimal", "!not a decimal number"),
        ("12345678901", "decimal", "!ten digits"),
        ("0", "decimal", "!no card's number"),
        ("123,45678", "decimal", "!neither one card"),
        ("BD 32 30 63 04 A1 B2 C3", None, "!one card or two"),
        ("08-11-22-33", None, "!random UID"),
        ("33221108", "reversed_hex", "!random UID"),
    ],
)
def test_card_numbers(cell, card_format, expected):
    check_cell("cards", cell, expected, card_format=card_format and CardFormat(card_format))


def test_a_key_in_the_wrong_place_is_not_repeated():
    [(_, problem)] = problems(sheet("cards", "7C19E04BD2A6"))
    assert "7C19" not in problem


@pytest.mark.parametrize(
    ("cell", "order", "expected"),
    [
        *(
            (cell, None, "2026-12-31")
            for cell in (
                *("2026-12-31", "2026/12/31", "20261231", "2026年12月31日", "31.12.2026"),
                *("12/31/2026", "12/31/26", "31-Dec-26", "Thursday, December 31st, 2026"),
            )
        ),
        ("2026/1/2", "day_first", "2026-01-02"),
        ("3/3/2026", None, "2026-03-03"),
        *((cell, None, "!2026-01-02 or 2026-02-01") for cell in ("1/2/2026", "01.02.2026")),
        ("31/12/26", None, "!2026-12-31 or 2031-12-26"),
        ("01/02/26", "day_first", "2026-02-01"),
        ("01/02/2026", "month_first", "2026-01-02"),
        ("12/31/2026", "day_first", "!does not fit"),
        ("12/31/2026 5:30 PM", None, "2026-12-31 17:30"),
        ("12/31/2026 12:05:09 a.m.", None, "2026-12-31 00:05:09"),
        ("Dec 31, 2026 at 5pm", None, "2026-12-31 17:00"),
        ("2026年12月31日 下午5:30", None, "2026-12-31 17:30"),
        ("2026-12-31T17:30:00.000Z", None, "2026-12-31 17:30:00Z"),
        ("31.12.2026 24:00", None, "2026-12-31 24:00"),
        ("12/31/2026 17:30 AM", None, "!up to 12"),
        ("never", None, None),
        ("46387", None, "!format the column as dates"),
        *(
            (cell, None, "!expected a date")
            for cell in ("2026-02-30", "12/31/99", "31 Dec", "17:30", "########", "2026-1-1 25:00")
        ),
    ],
)
def test_dates(cell, order, expected):
    check_cell("valid_until", cell, expected, date_order=order and DateOrder(order))


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        ("groups", "a, night shift;甲、乙\na", ["a", "night shift", "甲", "乙"]),
        ("groups", '""a, b"", c', ["a, b", "c"]),
        *(("max_uses", cell, 10) for cell in ("10", "10.0", "10,00")),
        ("max_uses", "1 500", 1500),
        ("max_uses", "unlimited", None),
        ("max_uses", "1,500", "!only digits"),
        *(("max_uses", cell, "!whole number") for cell in ("-1", "2.5", "none")),
    ],
)
def test_groups_and_counts(column, cell, expected):
    check_cell(column, cell, expected)


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        *(("disabled", cell, True) for cell in ("TRUE", "x", "1", "是")),
        *(("disabled", cell, None) for cell in ("", "No", "0")),
        ("disabled", "maybe", "!expected yes or no"),
        ("active", "FALSE", True),
        ("active", "yes", None),
        ("active", "", "!expected no or yes"),
        ("状态", "停用", True),
        ("status", "Active", None),
        ("status", "left", "!expected disabled or active"),
    ],
)
def test_disabling(column, cell, expected):
    check_cell(column, cell, expected, "disabled")


def test_ids_come_from_names_in_any_script():
    people = read_people("name,cards\n't Hooft ,\nZoe\u0308 O'Neil,\n李雷,\nसीता,\n")
    assert list(people) == ["t_hooft", "zoë_o_neil", "李雷", "सीता"]
    assert people["t_hooft"] == {"name": "'t Hooft"}


def test_a_known_person_is_found_by_name_and_keeps_what_has_no_column():
    known = {"p1": {"name": "Ada  Lovelace", "cards": "bd323063", "groups": ["a"], "max_uses": 3}}
    assert read_people("name,groups\nada lovelace,\n", known=known) == {
        "p1": {"name": "ada lovelace", "cards": [UID], "max_uses": 3}
    }


def test_a_row_is_never_taken_for_someone_else():
    known = {"a": {"name": "Kim"}, "b": {"name": "Kim"}, "ada": {"name": "Ada Lovelace"}}
    kim, ada = problems("name,cards\nKim,\nAda,\n", known=known)
    assert "may be a or b" in kim[1]
    assert "which 'Ada Lovelace' has" in ada[1]


CURRENT = {
    "ada": {"cards": "bd323063", "groups": ["b", "a"], "valid_until": "2027-01-01 00:00"},
    "bob": {"name": "Bob", "max_uses": "3", "lost_cards": ["0A-0B-0C-0D"]},
    "eve": {"name": "Eve", "cards": [OTHER]},
}


@pytest.mark.parametrize("remove_missing", [False, True])
def test_the_preview_and_the_result(remove_missing):
    imported = read_people(
        "name,cards,groups,until,Desk,\n"
        f"ada,{UID},a;b,2026-12-31,1\nBob,11-22-33-44,,,2,x\nKim,,a,,3\n",
        known=CURRENT,
    )
    result = changes(CURRENT, imported, remove_missing=remove_missing)
    new_card = {"field": "cards", "old": None, "new": ["11-22-33-44"]}
    assert json.loads(json.dumps(result.preview)) == {
        "added": [{"id": "kim", "name": "Kim", "groups": ["a"]}],
        "changed": [{"id": "bob", "name": "Bob", "fields": [new_card]}],
        "removed": [{"id": "eve", "name": "Eve"}] if remove_missing else [],
        "unchanged": 1 if remove_missing else 2,
        "ignored_columns": ["Desk", "column 6"],
    }
    assert result.people == {
        "ada": CURRENT["ada"],
        "bob": {**CURRENT["bob"], "max_uses": 3, "cards": ["11-22-33-44"]},
        "kim": {"name": "Kim", "groups": ["a"]},
        **({} if remove_missing else {"eve": CURRENT["eve"]}),
    }


@pytest.mark.parametrize(("uid", "owner"), [(OTHER, "eve"), ("0A-0B-0C-0D", "bob")])
def test_a_card_of_someone_who_stays_is_refused(uid, owner):
    imported = read_people(f"name,cards\n\nKim,{uid}\n", known=CURRENT)
    with pytest.raises(BadSpreadsheet, match=f"^line 3: card {uid} of kim .* to {owner}$"):
        changes(CURRENT, imported, remove_missing=False)
    with pytest.raises(BadSpreadsheet, match=f"^card {uid}"):
        changes(CURRENT, dict(imported), remove_missing=False)
    assert list(changes(CURRENT, imported, remove_missing=True).people) == ["kim"]


PIECES = [*",,,\n\"' ./-:0189AE²年\0\ud800", UID, "2026-01-02", "Jan", "pm", "Ada", "W26-"]


@given(st.lists(st.sampled_from(PIECES), max_size=20).map("".join), st.binary(max_size=20))
def test_whatever_is_read_is_a_valid_policy(text, noise):
    for header in ("name,cards", "id,until,cards", "name,groups,uses,cards"):
        for content in (f"{header}\nAda{text}", f"{header}\n".encode() + noise):
            with suppress(BadSpreadsheet):
                people = read_people(content)
                assert list(parse_people(people)) == list(people)
