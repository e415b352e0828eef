"""Where the `tapgate` command starts."""

import logging
import sys
from pathlib import Path

from tapgate.errors import TapgateError


def main() -> None:
    # Commands that want a log start one. The others report through their error alone.
    logging.getLogger("tapgate").addHandler(logging.NullHandler())
    try:
        match sys.argv[1:]:
            # typer, with the pydantic that it loads, would hold 15 MB while a gateway runs.
            case ["run", file] if not file.startswith("-"):
                from .serving import serve

                serve(Path(file))
            case _:
                from .app import app

                app(prog_name="tapgate")
    except TapgateError as error:
        print(f"Error ({error.code}): {error}", file=sys.stderr)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
