import gc
import sys

from tapgate.haste import quick_turns


def test_the_interpreter_is_left_as_it_was_when_blocks_overlap():
    def settings():
        return sys.getswitchinterval(), gc.get_threshold()

    before, first, second = settings(), quick_turns(), quick_turns()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert settings() != before
    second.__exit__(None, None, None)
    assert settings() == before
