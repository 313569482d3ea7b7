"""Run one symbolic check: `python -m spec.symbolic NAME ITEMS`. Exits 0 only if it is confirmed."""

import argparse
import inspect
import sys
from collections.abc import Callable
from unittest.mock import patch

from crosshair.core_and_libs import MessageType, analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet

from spec.symbolic.checks import CHECKS, Bug, Check
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.proved.reference import packing

_Four = tuple[int, int, int, int]
_Sixteen = tuple[_Four, _Four, _Four, _Four]


def _contract(check: Check, items: int) -> Callable[[_Sixteen, _Sixteen], bool]:
    def holds(first: _Sixteen, second: _Sixteen) -> bool:
        """Feed the property 32 unconstrained integers.

        post: __return__
        """
        return check.holds(items, (number for four in (*first, *second) for number in four))

    return holds


def _plant(bug: Bug) -> None:
    function = getattr(bug.module, bug.function)
    source = inspect.getsource(function)
    if source.count(bug.old) != 1:
        raise SystemExit(f"{bug.function} no longer holds {bug.old!r} exactly once")
    scope = dict(vars(bug.module))
    exec(source.replace(bug.old, bug.new), scope)
    function.__code__ = scope[bug.function].__code__


def main() -> int:
    """Print CrossHair's verdict."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=CHECKS)
    parser.add_argument("items", type=int)
    parser.add_argument("--broken", action="store_true", help="plant the check's bug first")
    parser.add_argument("--seconds", type=float, default=7_200)
    arguments = parser.parse_args()
    check = CHECKS[arguments.name]
    if arguments.broken:
        _plant(check.bug)
    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=arguments.seconds,
        per_path_timeout=arguments.seconds,
        max_uninteresting_iterations=sys.maxsize,
    )
    # Algorithm 2's LP is replaced by arbitrary answers, so its limits, which are Fractions, go too.
    # CrossHair would try each number that `hash` could return, so contracts hash by identity.
    with (
        patch.object(packing, "scaled_limits", lambda *_: {}),
        patch.object(Contract, "__hash__", object.__hash__),
    ):
        messages = run_checkables(analyze_function(_contract(check, arguments.items), options))
    sys.stdout.writelines(f"{message.state.name}: {message.message}\n" for message in messages)
    return 0 if [message.state for message in messages] == [MessageType.CONFIRMED] else 1


if __name__ == "__main__":
    sys.exit(main())
