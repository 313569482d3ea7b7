"""A time limit. It decides how long a search goes on, never whether a bound is true."""

from dataclasses import dataclass
from time import monotonic


@dataclass(frozen=True, slots=True)
class Deadline:
    """A reading of the monotonic clock."""

    end: float

    @staticmethod
    def after(seconds: float) -> "Deadline":
        """Start the clock."""
        return Deadline(monotonic() + seconds)

    @property
    def remaining(self) -> float:
        """Seconds left."""
        return max(0.0, self.end - monotonic())

    @property
    def has_passed(self) -> bool:
        """Whether time is up."""
        return monotonic() >= self.end

    def part(self, share: float) -> "Deadline":
        """Return the deadline for a step that may use this share of the time left."""
        return Deadline.after(self.remaining * share)
