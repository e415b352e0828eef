"""What is wrong with a spreadsheet, by line."""

import re
from collections.abc import Iterable

from ...errors import UsageError

Problem = tuple[int | None, str]

_SPELLED_OUT = 20
_LONGEST_QUOTE = 40


class BadSpreadsheet(UsageError):
    """`problems` has every (line, problem) in order. One of the whole file has no line."""

    template = "{problems}"

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(problems, key=lambda problem: problem[0] or 0)
        lines = [
            f"line {line}: {problem}" if line else problem
            for line, problem in self.problems[:_SPELLED_OUT]
        ]
        if more := len(self.problems) - len(lines):
            lines.append(f"and {more:,} more")
        super().__init__(problems="\n".join(lines))


def quote(typed: str) -> str:
    """Repeat a value in a message, unless it could be a key typed in the wrong place."""
    if re.fullmatch(r"[0-9a-f]{12}|[0-9a-f]{32,}", re.sub(r"0x|[\s:-]", "", typed.lower())):
        return "the value"
    return repr(typed if len(typed) <= _LONGEST_QUOTE else f"{typed[:_LONGEST_QUOTE]}...")
