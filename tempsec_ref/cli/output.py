"""Results go to stdout; notes and progress to stderr. Users' text is never read as markup."""

import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from tempsec_ref.formats.files import write_text
from tempsec_ref.formats.json_text import json_lines

_QUIET_SECONDS = 5


def say(text: str = "") -> None:
    """Print a result for people."""
    sys.stdout.write(f"{text}\n")


def note(*notes: str) -> None:
    """Print warnings."""
    sys.stderr.writelines(f"Note: {text}\n" for text in notes)


def emit(document: Mapping[str, object], target: Path | None = None) -> None:
    """Write one JSON document to a file, or to stdout if there is none or it is "-"."""
    if target is None or str(target) == "-":
        sys.stdout.writelines(json_lines(document))
    else:
        write_text(target, json_lines(document))


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Callable[[], None]]:
    """Show a bar on a terminal, and elsewhere a line every few seconds. Yields what steps it."""
    done, started, finished = 0, monotonic(), threading.Event()

    def step() -> None:
        nonlocal done
        done += 1

    def show_bar() -> None:
        if finished.wait(0.5):
            return
        from rich.console import Console
        from rich.progress import Progress, TimeElapsedColumn

        columns = (*Progress.get_default_columns(), TimeElapsedColumn())
        console = Console(stderr=True)
        with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(description, total=total, completed=done)
            while not finished.wait(0.1):
                bar.update(task, completed=done)

    def show_lines() -> None:
        while not finished.wait(_QUIET_SECONDS):
            count = f"{done:,} of {total:,}, " if total else f"{done:,} so far, " if done else ""
            sys.stderr.write(f"{description} ({count}{monotonic() - started:.0f} s)\n")

    reporter = threading.Thread(target=show_bar if sys.stderr.isatty() else show_lines, daemon=True)
    reporter.start()
    try:
        yield step
    finally:
        finished.set()
        reporter.join()
