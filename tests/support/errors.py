from contextlib import contextmanager

import pytest

from tapgate.errors import TapgateError


@contextmanager
def fails(code, words=""):
    """Expect an error with this public code, whose message has these words."""
    with pytest.raises(TapgateError) as caught:
        yield
    assert caught.value.code == code, caught.value
    assert words in str(caught.value)
