"""The files of `spec/` that ship in the wheel."""

from pathlib import Path


def spec_folder() -> Path:
    """Return the package's copy of `spec/`, or the original when run from a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "spec" if (package / "spec").is_dir() else package.parent / "spec"
