"""Runs the benchmarks one after another, and prints their figures as a table."""

import argparse
import asyncio
import importlib
import os
import pkgutil
import platform
import sys
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table

from . import Figure


async def _measure(name: str) -> list[Figure]:
    print(f"==> {name}", file=sys.stderr)
    module = importlib.import_module(f"{__package__}.{name}")
    return [figure async for figure in module.measure()]


def _show(figures: list[Figure]) -> None:
    table = Table("Figure", "Target", "Result", "", "Note", box=box.SIMPLE_HEAD, show_edge=False)
    for figure in figures:
        verdict = figure.target and ("met" if figure.is_met else "MISSED")
        table.add_row(figure.name, figure.target, figure.spell(figure.value), verdict, figure.note)
    console = Console(markup=False, highlight=False, width=None if sys.stdout.isatty() else 200)
    console.print(table)
    console.print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, load {os.getloadavg()[0]:.1f}"
    )


def main() -> int:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    known = [module.name for module in modules if not module.name.startswith("_")]
    parser = argparse.ArgumentParser(prog="script/bench")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(known)}")
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(known)}")
    figures = [figure for name in names for figure in asyncio.run(_measure(name))]
    _show(figures)
    return 0 if all(figure.is_met for figure in figures) else 1


sys.exit(main())
