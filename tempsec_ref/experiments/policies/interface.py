"""What a policy is to its author."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar, runtime_checkable

from tempsec_ref.model.items import Item, Option
from tempsec_ref.model.results import Decision
from tempsec_ref.oracle.conform.counterexamples import Counterexample

_Item_contra = TypeVar("_Item_contra", bound=Item, contravariant=True)


@runtime_checkable
class Policy(Protocol[_Item_contra]):
    """An online rule. It is made from an instance without items, then offered one at a time.

    Pass its class, or any function that makes one, as the `policy` of `simulate`, `sweep` or
    `run_policy`. `Scheduler` is a policy. The instance's `seed` is for the policy's own random
    choices. Each trial has another, which says nothing of the items.
    """

    def offer(self, item: _Item_contra, /) -> bool | Option | Decision:
        """Accept or refuse an item for good. To accept one that has options, return one of them."""


# Any: a policy may be typed for one problem, and which problem runs is known only at run time.
PolicyMaker = Callable[[Any], Policy[Any]]
PolicyLike = PolicyMaker | Sequence[str]
"""What makes a policy, or the words of a command that speaks the protocol."""


class PolicyError(Exception):
    """A policy overloaded a resource or broke down. `counterexample` is the shrunk, saved case."""

    def __init__(self, counterexample: Counterexample) -> None:
        super().__init__(counterexample)
        self.counterexample = counterexample

    def __str__(self) -> str:
        """Say what happened, and where the instance is."""
        found = self.counterexample
        return (
            f"{found.kind} in {found.case}. {found.explanation}\n"
            f"Saved as {found.files[-1]}. Replay it with: {found.replay}\n{found.stderr}"
        ).strip()
