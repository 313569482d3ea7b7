"""Tables as text. Users' text is never read as markup."""

import sys
from collections.abc import Iterable, Sequence


def table_text(
    header: Sequence[str], rows: Iterable[Sequence[str]], *, numeric_from: int = 1
) -> str:
    """Lay out a table whose later columns are numbers. No cell is ever cut short."""
    from rich import box  # loaded only when needed, as it slows the start
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for place, title in enumerate(header):
        table.add_column(
            title, justify="left" if place < numeric_from else "right", overflow="fold"
        )
    for row in rows:
        table.add_row(*row)
    console = Console(
        force_jupyter=False,
        markup=False,
        emoji=False,
        highlight=False,
        width=None if sys.stdout.isatty() else 200,
    )
    with console.capture() as captured:
        console.print(table)
    return captured.get().removesuffix("\n")
