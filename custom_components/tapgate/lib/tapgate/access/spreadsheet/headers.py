"""Which column is which, however its heading is spelt."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from string import digits

from .problems import quote

Columns = dict[str, list[int]]

_LISTS = ("cards", "lost_cards", "groups")
_SYNONYMS = {
    "id": "person id, user id, member id, employee id, staff id, employee number, employee no, "
    "staff number, staff no, member number, member no, 工号, 学号, 人员编号, 员工编号, 用户编号",
    "name": "names, full name, display name, person, person name, user, user name, holder, "
    "card holder, card holder name, member, member name, employee, employee name, resident, "
    "姓名, 名字, 名称, 人员, 人员姓名, 员工姓名, 用户名, 持卡人",
    "first_name": "given name, forename",
    "last_name": "family name, surname",
    "cards": "card, card number, card numbers, card no, card id, card ids, card uid, card uids, "
    "uid, uids, tag, tags, tag id, tag uid, fob, fobs, key fob, fob number, fob id, badge, badges, "
    "badge number, badge no, badge id, rfid, nfc, 卡号, 卡, 卡片, 卡片号, 门禁卡, 门禁卡号, "
    "物理卡号, IC卡号",
    "lost_cards": "lost card, lost, blocked cards, blocked card, 挂失卡, 挂失卡号",
    "groups": "group, access group, access groups, role, roles, 组, 组别, 分组, 群组, 用户组, "
    "权限组",
    "valid_from": "from, start, starts, start date, valid since, valid from date, "
    "开始日期, 开始时间, 生效日期, 生效时间, 起始日期, 有效期自, 有效期从, 有效期开始",
    "valid_until": "until, to, end, ends, end date, valid to, valid till, valid thru, "
    "valid through, valid until date, expires, expires on, expires at, expiry, expiry date, "
    "expiration, expiration date, 结束日期, 结束时间, 截止日期, 截止时间, 失效日期, 失效时间, "
    "到期日, 到期日期, 到期时间, 有效期, 有效期至, 有效期结束",
    "max_uses": "maximum uses, use limit, uses, 次数, 最大次数, 可用次数, 使用次数, 最大使用次数",
    "disabled": "blocked, inactive, suspended, deactivated, 禁用, 停用, 已禁用, 已停用, 是否禁用, "
    "是否停用",
    "enabled": "active, 启用, 已启用, 是否启用",
    "status": "状态",
}


def _key(heading: str, *, with_remarks: bool = False) -> str:
    """Drops case, spaces, punctuation and a remark in brackets, as in `Card(s)`."""
    plain = unicodedata.normalize("NFKC", heading[:100]).casefold()
    return re.sub(r"[\W_]" if with_remarks else r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", plain)


_MEANINGS = {
    _key(heading): kind
    for kind, synonyms in _SYNONYMS.items()
    for heading in (kind, *synonyms.split(","))
}


def _kind(heading: str) -> str | None:
    key = _key(heading)
    if (numbered := _MEANINGS.get(key.rstrip(digits))) in _LISTS:
        return numbered
    # A heading in two languages counts if both halves agree.
    halves = {_MEANINGS.get(half) for half in re.findall(r"[a-z]+|[^a-z]+", key)}
    return _MEANINGS.get(key) or (halves.pop() if len(halves) == 1 else None)


def kinds_in(headings: Sequence[str]) -> set[str]:
    return {kind for heading in set(headings) if (kind := _kind(heading))}


def columns_of(headings: Sequence[str]) -> Columns:
    """Raises `ValueError` where ignoring or choosing a column would be a guess."""
    found: Columns = {}
    for index, heading in enumerate(headings):
        if heading and (kind := _kind(heading)):
            found.setdefault(kind, []).append(index)
    columns = {kind: _choose(kind, indexes, headings) for kind, indexes in found.items()}
    if "name" in columns:
        columns.pop("first_name", None)
        columns.pop("last_name", None)
    flags = [kind for kind in ("disabled", "enabled", "status") if kind in columns]
    for kind in flags[1:]:
        del columns[kind]
    _refuse_misspelt(headings, columns)
    return columns


def _choose(kind: str, indexes: list[int], headings: Sequence[str]) -> list[int]:
    """A column's own name goes before its synonyms. `Card 2` joins `Cards`, `Card (old)` not."""

    def stem(heading: str) -> str:
        return _key(heading, with_remarks=True).rstrip(digits).removesuffix("s")

    keys = {index: stem(headings[index]) for index in indexes}
    chosen = [index for index in indexes if keys[index] == stem(kind)] or indexes
    if len(chosen) > 1 and (kind not in _LISTS or len({keys[index] for index in chosen}) > 1):
        both = " and ".join(quote(headings[index]) for index in chosen[:5])
        raise ValueError(f"the columns {both} each mean {kind}; rename all but one")
    return chosen


def _refuse_misspelt(headings: Sequence[str], columns: Columns) -> None:
    """Ignoring `valid untill` would let people in for ever."""
    missing = {key: kind for key, kind in _MEANINGS.items() if kind not in columns}
    for heading in headings:
        if (key := _key(heading)) and not _kind(heading):
            for close in difflib.get_close_matches(key, missing, n=1, cutoff=0.87):
                raise ValueError(
                    f"is the column {quote(heading)} meant as {missing[close]}? Name it so, "
                    "or give it a clearly different name to have it ignored"
                )
