"""Card numbers as spreadsheets hold them. A damaged one is named, never repaired."""

import re
from enum import StrEnum

from ...cards.identity import Uid
from ..people import card
from .problems import quote


class CardFormat(StrEnum):
    HEX = "hex"
    REVERSED_HEX = "reversed_hex"
    DECIMAL = "decimal"


_EXPONENT = re.compile(r"[0-9]+(?:[.,][0-9]+E[+-]?|E\+)[0-9]+", re.IGNORECASE)
_FORMATTED_NUMBER = re.compile(r"([0-9]{1,3}(?:[,.' ][0-9]{3}){2,3}|[0-9]+)(?:[.,]00?)?")
_BETWEEN_CARDS = re.compile(r"[,;|/、\r\n]")
_DIGITS = re.compile(r"[0-9]+")
_BARE_HEX = re.compile(r"(?:0X)?([0-9A-F]+)", re.IGNORECASE)
_UID_DIGITS = (8, 14, 16, 20)
# Anything shorter is a byte, a group of thousands or half of a Wiegand number.
_SHORTEST_IN_A_LIST = 6
_EXCEL_DIGITS = 15


def read_cards(cell: str, card_format: CardFormat | None) -> list[str]:
    if "+" in cell or "." in cell or "," in cell:
        for part in re.split(r"[\s;|/]+", cell):
            if _EXPONENT.fullmatch(number := part.strip(",")):
                raise ValueError(
                    f"{quote(number)} was rounded by a spreadsheet and its digits are lost; "
                    "format the column as text and enter the number again"
                )
    if formatted := _FORMATTED_NUMBER.fullmatch(cell):
        cell = re.sub(r"\D", "", formatted[1])
    numbers = [number for part in _BETWEEN_CARDS.split(cell) for number in _by_spaces(part)]
    if len(numbers) > 1 and min(map(len, numbers)) < _SHORTEST_IN_A_LIST:
        raise ValueError(f"{quote(cell)} is neither one card number nor a list of whole ones")
    return [str(_read_card(number, card_format)) for number in numbers]


def spell_card(uid: str, card_format: CardFormat | None) -> str:
    """Write a UID so that `read_cards` finds it again in a column of this format."""
    if card_format == CardFormat.REVERSED_HEX and not uid.startswith("W"):
        return "-".join(reversed(uid.split("-")))
    return (card_format == CardFormat.DECIMAL and Uid.parse(uid).decimal) or uid


def _by_spaces(part: str) -> list[str]:
    """Spaces stand between cards, or between the bytes of one."""
    words = part.split()
    if all(len(word) >= _SHORTEST_IN_A_LIST for word in words):
        return words
    digits = "".join(words).upper().replace("0X", "")
    if len(digits) == 16 and digits.isalnum() and not digits.startswith("E0"):
        raise ValueError(
            f"{quote(part.strip())} may be one card or two; "
            "put dashes between bytes and commas between cards"
        )
    return [" ".join(words)]


def _read_card(typed: str, card_format: CardFormat | None) -> Uid:
    if problem := _doubt(typed, card_format):
        raise ValueError(f"{quote(typed)} {problem}")
    try:
        if card_format == CardFormat.DECIMAL and _DIGITS.fullmatch(typed):
            return card(typed.lstrip("0").zfill(10))
        if card_format == CardFormat.REVERSED_HEX and not typed.upper().startswith("W"):
            return card(Uid.parse(typed).raw[::-1].hex("-"))
        return card(typed)
    except ValueError as error:
        raise ValueError(f"{quote(typed)}: {error}") from None


def _doubt(typed: str, card_format: CardFormat | None) -> str | None:
    """Why a number without separators cannot be taken as it stands."""
    if not (bare := _BARE_HEX.fullmatch(typed)):
        return None
    size, is_number = len(bare[1]), typed.isdigit()
    if card_format == CardFormat.DECIMAL:
        if not is_number:
            return "is not a decimal number, as card_format says; write a UID with dashes"
        if not (significant := typed.lstrip("0")):
            return "is no card's number; leave the cell empty"
        return "has more than a fob's ten digits" if len(significant) > 10 else None
    if is_number and not card_format:
        if size == 8:
            return (
                "may be hex or a printed number without its leading zeros; "
                "set card_format to hex, reversed_hex or decimal"
            )
        if size < 10:
            return (
                "may have lost leading zeros; type them again, "
                "or for printed numbers set card_format to decimal"
            )
        if size in _UID_DIGITS:
            return "may be hex or decimal; write it with dashes, or set card_format"
    if is_number and card_format and size == 10:
        return f"looks like a printed number, but card_format is {card_format}"
    if is_number and size > _EXCEL_DIGITS and not typed[_EXCEL_DIGITS:].strip("0"):
        return f"may have been cut to {_EXCEL_DIGITS} digits by a spreadsheet; write it with dashes"
    if size + 1 in _UID_DIGITS:
        whole = bytes.fromhex(f"0{bare[1]}").hex("-").upper()
        return f"is one digit short; if it lost a leading zero, write {whole}"
    return None
