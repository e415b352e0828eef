import codecs
import csv
import io
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tapgate.access.people import parse_people
from tapgate.access.spreadsheet import (
    BadSpreadsheet,
    CardFormat,
    DateOrder,
    changes,
    read_people,
    rewrite,
    safe_cell,
    write_people,
)

AWKWARD = [
    *"=+-@'\"\t\r\n ,;|\\\0\u3000\ufeff\uff1d、aE1é李",
    *("007", "1-2", "1E5", "3.41E+09", "TRUE", "Mar 1", '="1"', "sep=", "n/a"),
]
texts = st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=6).map("".join)
ids = texts.map(lambda text: re.sub(r"[\0-\x1f]", "", text).strip() or "x")
uids = st.sampled_from(
    ["12-03-20-24", "00-00-00-01", "12-34-E5-67", "BD-32-30-08", "W26-001-00002"]
) | st.sampled_from([4, 7, 8, 10]).flatmap(
    lambda size: (
        st.binary(min_size=size, max_size=size)
        .filter(lambda raw: raw[0] != 8 and any(raw))
        .map(lambda raw: raw.hex("-").upper())
    )
)
records = st.fixed_dictionaries(
    {},
    optional={
        "name": texts,
        "groups": st.lists(ids, min_size=1, max_size=3, unique=True),
        "valid_from": st.sampled_from(["2026-01-02", "2026-01-02T08:00:30+01:00"]),
        "valid_until": st.sampled_from(["2026-03-04", "2026-03-04 00:00", "9999-12-31"]),
        "max_uses": st.integers(0, 1_000_000),
        "disabled": st.just(True),
    },
)


@st.composite
def crowds(draw):
    people = draw(st.dictionaries(ids | st.just("ada_lovelace"), records, max_size=3))
    for uid in draw(st.lists(uids, max_size=4, unique=True)) if people else ():
        owner = people[draw(st.sampled_from(sorted(people)))]
        owner.setdefault(draw(st.sampled_from(["cards", "lost_cards"])), []).append(uid)
    return people


@given(crowds())
@example({"007": {"name": "=1+1"}})
@example({start + "x": {"name": start + "SUM(A1)\n=1"} for start in "=+-@'\""})
@example({"1-2": {"name": "\tAda ", "cards": ["12-03-20-24"], "groups": ['a, "b"', "-"]}})
def test_an_export_imports_unchanged_and_holds_no_formula(people):
    exported = write_people(people)
    assert read_people(exported) == people
    assert read_people(exported.encode()) == people
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(exported, newline=""), delimiter=separator):
            assert not [cell for cell in row if cell.strip().startswith(tuple("=+-@"))]


def test_an_export_is_utf8_with_a_mark_and_tidies_what_was_typed():
    people = {
        "ada": {"name": "Ada", "cards": ["bd323063", "0000000001"], "groups": "family"},
        "李雷": {"valid_until": "2026-12-31", "max_uses": "0", "disabled": "yes"},
        "eve": None,
    }
    exported = write_people(people)
    assert exported == (
        "\ufeffid,name,cards,lost_cards,groups,valid_from,valid_until,max_uses,disabled\r\n"
        'ada,Ada,"BD-32-30-63, 01-00-00-00",,family,,,,\r\n'
        "李雷,,,,,,2026-12-31,0,yes\r\n"
        "eve,,,,,,,,\r\n"
    )
    result = changes(people, read_people(exported), remove_missing=True)
    assert result.preview["unchanged"] == 3


@pytest.mark.parametrize(
    "text",
    [
        *("=1+1", "+1", "-1", "@A1", "\t=1", "\r1", " =1", "\uff1d1", "'=1"),
        *("007", "1E5", "1-2", "1/2/3", "12:30", "5%", "123456789012", "Mar 1", "true", "3月1日"),
    ],
)
def test_what_a_spreadsheet_would_convert_is_marked_as_text(text):
    assert safe_cell(text).startswith("'")
    assert safe_cell(text) != text


@pytest.mark.parametrize(
    "text", ["", "Ada", "May", "'t Hooft", "42", "12-03-20-24", "2026-01-02T08:00:00+01:00", "e1"]
)
def test_harmless_text_is_left_alone(text):
    assert safe_cell(text) == text


OWN = (
    "sep=;\r\n"
    "Key list;;;\r\n"
    "Full Name;Desk;Card No.;Expires\r\n"
    'Ada Lovelace; "1;a";bd323063;31.12.2026\r\n'
    ";;;\r\n"
    "Jörg Müller;=A1;04a1b2c3;\r\n"
    "Eve;3;0a0b0c0d;30 Jun 2026"
)


@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "cp1252"),
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_rewrite_touches_only_what_changed(mark, codec):
    content = mark + OWN.encode(codec)
    people = read_people(content)
    assert rewrite(content, people) == content
    del people["jörg_müller"]
    people["eve"]["cards"].append("11-22-33-44")
    people["zoë"] = {"name": "Zoë", "cards": ["55-66-77-8A"]}
    assert rewrite(content, people) == mark + (
        "sep=;\r\n"
        "Key list;;;\r\n"
        "Full Name;Desk;Card No.;Expires\r\n"
        'Ada Lovelace; "1;a";bd323063;31.12.2026\r\n'
        ";;;\r\n"
        "Eve;3;0A-0B-0C-0D, 11-22-33-44;30 Jun 2026\r\n"
        "Zoë;;55-66-77-8A;\r\n"
    ).encode(codec)


def test_rewrite_adds_the_columns_it_needs():
    content = "姓名,卡号\n李雷,BD323063\n韩梅,04A1B2C3\n".encode("gbk")
    people = read_people(content)
    people["韩梅"] |= {"name": "韩梅梅", "disabled": True}
    assert rewrite(content, people).decode("gbk") == (
        "姓名,卡号,disabled,id\n李雷,BD323063\n韩梅梅,04A1B2C3,yes,韩梅\n"
    )


def test_rewrite_turns_to_utf8_for_a_name_that_the_code_page_lacks():
    content = "name,cards\nJosé,BD323063\n".encode("cp1252")
    result = rewrite(content, {**read_people(content), "李雷": {"name": "李雷"}})
    assert result == "name,cards\nJosé,BD323063\n李雷,\n".encode("utf-8-sig")


@pytest.mark.parametrize(
    ("card_format", "cell"), [("reversed_hex", b"63-30-32-BD"), ("decimal", b"1664103101")]
)
def test_rewrite_keeps_the_card_format(card_format, cell):
    people = {"ada": {"name": "Ada", "cards": ["BD-32-30-63"]}}
    result = rewrite(b"name,cards\n", people, card_format=CardFormat(card_format))
    assert result == b"name,cards\nAda," + cell + b"\n"


def test_rewrite_refuses_a_bad_file_and_a_bad_result():
    with pytest.raises(BadSpreadsheet, match="line 2"):
        rewrite(b"name,cards\nAda,3.41E+09\n", {})
    with pytest.raises(BadSpreadsheet, match="already belongs to ada"):
        rewrite(b"name,cards\n", {who: {"cards": ["BD-32-30-63"]} for who in ("ada", "eve")})


@settings(max_examples=150)
@given(
    st.sampled_from(
        [
            b"name,cards\nAda Lovelace,BD-32-30-63",
            b"Title\rFirst name;Surname;Card 1;Card 2;Active\rAda;Lovelace;;BD-32-30-63;y\r",
            b"id\tcards\tstatus\tuntil\nada_lovelace\t\tblocked\t1/2/2027\n",
            "name|note|cards\nAda Lovelace|café|\n".encode("cp1252"),
        ]
    ),
    crowds(),
    st.sampled_from([None, *CardFormat]),
)
def test_a_rewritten_file_reads_as_the_people_given(content, people, card_format):
    options = {"card_format": card_format, "date_order": DateOrder.DAY_FIRST}
    result = read_people(rewrite(content, people, **options), **options)
    assert parse_people(result) == parse_people(people)
