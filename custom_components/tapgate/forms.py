"""What the flows share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from .lib.tapgate.errors import TapgateError


class FormError(Exception):
    """What is wrong with a form: a translation key, and the field that it belongs to."""

    def __init__(self, key: str, field: str = "base", problem: object = "") -> None:
        super().__init__(key)
        self.key = key
        self.field = field
        self.problem = str(problem)


@dataclass
class Feedback:
    """What a form that is shown again tells the user."""

    errors: dict[str, str] = field(default_factory=dict)
    placeholders: dict[str, str] = field(default_factory=dict)

    @contextmanager
    def collect(self) -> Iterator[None]:
        try:
            yield
        except FormError as error:
            self.errors[error.field] = error.key
            self.placeholders["problem"] = error.problem
        except TapgateError as error:
            self.errors["base"] = "failed"
            self.placeholders["problem"] = str(error)
