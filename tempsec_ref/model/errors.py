"""The errors that the package raises on purpose."""

from types import UnionType


class InputError(ValueError):
    """The input or the request is wrong. The message gives place, cause and remedy."""


class UnfinishedError(RuntimeError):
    """The input is fine, but the work could not be completed."""


def excerpt(text: str, limit: int = 60) -> str:
    """Quote a user's text for a message: short, on one line, without control characters."""
    shown = text if len(text) <= limit else text[:limit] + "..."
    return f'"{printable(shown)}"'


def printable(text: str) -> str:
    """Escape the characters that a terminal would obey rather than show."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def expect(name: str, given: object, kind: type | UnionType, remedy: str) -> None:
    """Refuse an argument of another type, and say what to pass."""
    if not isinstance(given, kind):
        raise unexpected(name, given, remedy)


def unexpected(name: str, given: object, remedy: str) -> InputError:
    """Make the error for an argument of a type that does not serve."""
    return InputError(f"{name}: the type {type(given).__name__} does not serve here. {remedy}.")
