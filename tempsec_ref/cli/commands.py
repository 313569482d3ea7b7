"""The list of commands. Each is imported when it is asked for, so none waits for the others."""

from collections.abc import Iterator, Mapping
from pkgutil import resolve_name
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from tempsec_ref.cli.exits import guarded

COMMANDS = {
    "demo": "demo:demo_command",
    "run": "run:run_command",
    "optimum": "optimum:optimum_command",
    "import": "import_log:import_command",
    "verify": "verify:verify_command",
    "conform": "conform:conform_command",
    "vectors": "conform:vectors_command",
    "bounds": "bounds:bounds_command",
    "simulate": "simulate:simulate_command",
    "report": "report:report_command",
}

# Everything from the candidate's first word on is the candidate's, with or without "--".
_SETTINGS = {name: {"allow_interspersed_args": False} for name in ("conform", "simulate")}

# Click's classes, which some versions of Typer import and others hold a private copy of.
_FromClick = Any


def _hide_types_of_flags(command: TyperCommand | TyperGroup, context: _FromClick) -> None:
    """Keep the help from showing `<bool>`, as if a flag took a value."""
    for parameter in command.get_params(context):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""


class _Command(TyperCommand):
    def format_help(self, ctx: _FromClick, formatter: _FromClick) -> None:
        _hide_types_of_flags(self, ctx)
        super().format_help(ctx, formatter)


class _OnDemand(Mapping[str, _FromClick]):
    def __getitem__(self, name: str) -> _FromClick:
        function = guarded(resolve_name(f"{__package__}.{COMMANDS[name]}"))
        alone = typer.Typer(add_completion=False)
        alone.command(name, cls=_Command, context_settings=_SETTINGS.get(name))(function)
        return typer.main.get_command(alone)

    def __iter__(self) -> Iterator[str]:
        return iter(COMMANDS)

    def __len__(self) -> int:
        return len(COMMANDS)


class Commands(TyperGroup):
    """The group of all that `COMMANDS` lists."""

    def __init__(self, **settings: _FromClick) -> None:
        super().__init__(**settings)
        self.commands = _OnDemand()  # type: ignore[assignment]  # nothing is added later

    def format_help(self, ctx: _FromClick, formatter: _FromClick) -> None:
        """Write the help."""
        _hide_types_of_flags(self, ctx)
        super().format_help(ctx, formatter)
