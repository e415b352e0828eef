"""What a process that is forked from one that has imported the `tapgate` command then does."""

import os
import sys

from mqtt_gateway.cli.main import main


def run_tapgate(arguments, environment, folder, out, err):
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    for number, path in enumerate((os.devnull, out, err)):
        os.dup2(os.open(path, os.O_RDWR), number)
    sys.argv = ["tapgate", *arguments]
    main()
