"""What is installed: the files of `spec/` in the wheel, and which of the two distributions."""

from contextlib import suppress
from importlib import metadata
from pathlib import Path


def spec_folder() -> Path:
    """Return the package's copy of `spec/`, or the original when run from a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "spec" if (package / "spec").is_dir() else package.parent / "spec"


def distribution() -> metadata.Distribution:
    """Return the distribution that the package came with: the main one, or else the slim one."""
    with suppress(metadata.PackageNotFoundError):
        return metadata.distribution("tempsec-ref")
    return metadata.distribution("tempsec-ref-slim")


def what_to_install(error: ModuleNotFoundError) -> str:
    """Say what to do about a dependency that is missing, as some are from the slim distribution."""
    return (
        f'this needs "{error.name}", which is not installed. It comes with the main distribution: '
        "uninstall any tempsec-ref-slim, and then install tempsec-ref."
    )
