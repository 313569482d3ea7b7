"""The list of commands. Each is imported when it is asked for, so none waits for the others."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from tempsec_ref.cli.exits import guarded
from tempsec_ref.cli.output import note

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

_NOT_IN_SLIM = {"import": "dateutil", "simulate": "numba", "report": "matplotlib"}
"""The commands that the slim distribution lacks, each with a module that it needs."""

# Everything from the candidate's first word on is the candidate's, with or without "--".
_SETTINGS = {name: {"allow_interspersed_args": False} for name in ("conform", "simulate")}
_ANY_ARGUMENTS = {"allow_extra_args": True, "ignore_unknown_options": True}

# Click's classes, which some versions of Typer import and others hold a private copy of.
_FromClick = Any


def _hide_types_of_flags(command: TyperCommand | TyperGroup, context: _FromClick) -> None:
    """Keep the help from showing `<bool>`, as if a flag took a value."""
    for parameter in command.get_params(context):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""


class _Command(TyperCommand):
    def parse_args(self, ctx: _FromClick, args: list[str]) -> list[str]:
        """Say so if a flag is repeated in vain. Click keeps the last value without a word."""
        _, _, given = self.make_parser(ctx).parse_args(args=list(args))
        for flag, times in Counter(given).items():
            if times > 1 and not (flag.multiple or getattr(flag, "is_flag", False)):
                note(f"{max(flag.opts, key=len)} was given {times} times. Only the last counts.")
        return super().parse_args(ctx, args)

    def format_help(self, ctx: _FromClick, formatter: _FromClick) -> None:
        _hide_types_of_flags(self, ctx)
        super().format_help(ctx, formatter)


def _unavailable(module: str) -> Callable[[], None]:
    def command() -> None:
        """Not available here. It needs the main distribution, tempsec-ref."""
        raise ModuleNotFoundError(name=module)

    return command


class _OnDemand(Mapping[str, _FromClick]):
    def __getitem__(self, name: str) -> _FromClick:
        if name in _NOT_IN_SLIM and find_spec(_NOT_IN_SLIM[name]) is None:
            function, settings = _unavailable(_NOT_IN_SLIM[name]), _ANY_ARGUMENTS
        else:
            function = resolve_name(f"{__package__}.{COMMANDS[name]}")
            settings = _SETTINGS.get(name, {})
        alone = typer.Typer(add_completion=False)
        alone.command(name, cls=_Command, context_settings=settings)(guarded(function))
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
