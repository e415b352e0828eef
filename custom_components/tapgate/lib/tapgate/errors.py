"""The errors that users see.

An error's `code` is public and coarse. Each distinct sentence is a subclass with its own
`template`, declared beside the code that raises it; Home Assistant translates by class.
"""

import re
from collections.abc import Sequence
from typing import ClassVar

Place = tuple[str | int, ...]


class TapgateError(Exception):
    """The root of all errors. Details never hold a key."""

    code: ClassVar[str] = "failed"
    template: ClassVar[str] = "{problem}"

    def __init__(self, **details: object) -> None:
        self.details = {name: str(value) for name, value in details.items()}
        super().__init__(self.template.format(**self.details))

    @classmethod
    def translation_key(cls) -> str:
        return re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()


class UsageError(TapgateError):
    """The request itself is at fault: repeating it cannot help."""

    code = "invalid"


class Invalid(UsageError):
    """A value in a file or a request, and where it stands."""

    template = "{place}: {problem}"

    def __init__(self, place: Sequence[str | int], problem: str) -> None:
        self.place: Place = tuple(place)
        self.problem = problem
        super().__init__(place=spell_place(self.place), problem=problem)


def spell_place(place: Place) -> str:
    """Write a path into nested data as `people.ada.cards[0]`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in place)
    return "".join(steps).removeprefix(".") or "top level"


class Refused(UsageError):
    """Tapgate could do it, but it would do harm."""

    code = "refused"


class NeedsConfirmation(Refused):
    code = "needs_confirmation"
    template = "{risk} To go ahead, set confirm, or in a shell add --yes."


class NotSupported(UsageError):
    code = "not_supported"
    template = "The {model} does not support {feature}."


class ReaderOffline(TapgateError):
    code = "reader_offline"
    template = "Reader {reader} is offline: {cause}"


class NoAnswer(ReaderOffline):
    """The command may or may not have been carried out."""

    template = "The reader on {port} did not answer. Check its power, wiring, model and baud rate."


class ReaderBusy(TapgateError):
    code = "busy"
    template = "The reader on {port} is busy with another action. Try again."


class CommandFailed(TapgateError):
    """The module answered, with a failure."""

    code = "command_failed"
    template = "The reader reports that {command} failed: {reason}."


class CardError(TapgateError):
    """The reader works; the card did not do what was asked."""

    code = "card_error"


class NoCard(CardError):
    code = "no_card"
    template = "No card is on the reader. Present one, or use wait."


class OtherCard(CardError):
    code = "wrong_card"
    template = "The card on the reader is {found}, not {wanted}. Nothing was done to it."


class WrongCardType(CardError):
    code = "wrong_card_type"
    template = "This needs {wanted}, but the card is of type {found}."


class CardLeft(CardError):
    code = "card_left"
    template = "Card {uid} left the reader too early. Hold it still and try again."


class WrongKey(CardError):
    code = "wrong_key"
    template = "The card does not accept this key as key {key_type} of sector {sector}."


class NotPermitted(CardError):
    code = "not_permitted"
    template = "The access bits do not let key {key_type} {operation} block {block}."


class WriteFailed(CardError):
    code = "write_failed"
    template = "The card does not hold the new data in {place}. Try again."


class WriteUnconfirmed(CardError):
    """A write was sent, and then the card or the reader was gone."""

    code = "unconfirmed"
    template = "{cause} It is not known whether {place} was changed; read it to find out."


class WriteInterrupted(WriteUnconfirmed):
    code = CardLeft.code
