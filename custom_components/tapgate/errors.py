"""Errors in the form that Home Assistant translates.

`script/generate` writes the messages of the library's errors. The keys of the integration's own
start with `ha_`, which tells it to keep them.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN
from .lib.tapgate.errors import TapgateError, UsageError


def refusal(translation_key: str) -> ServiceValidationError:
    return ServiceValidationError(translation_domain=DOMAIN, translation_key=translation_key)


@contextmanager
def translated_errors() -> Iterator[None]:
    try:
        yield
    except TapgateError as error:
        kind = ServiceValidationError if isinstance(error, UsageError) else HomeAssistantError
        raise kind(
            translation_domain=DOMAIN,
            translation_key=error.translation_key(),
            translation_placeholders=error.details,
        ) from error
