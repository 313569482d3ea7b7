"""Put the files of the main distribution's wheel into the slim one."""

import tomllib
from pathlib import Path
from typing import Any

# Hatchling is installed only for a build, so mypy cannot see its types.
from hatchling.builders.hooks.plugin.interface import (  # type: ignore[import-not-found]
    BuildHookInterface,
)


class MainSource(BuildHookInterface):  # type: ignore[misc]
    """A table in pyproject.toml would name paths that an unpacked sdist does not have."""

    def initialize(self, _version: str, build_data: dict[str, Any]) -> None:  # Any: hatchling's
        """Add the files, unless this is an unpacked sdist, which has them already."""
        if not Path(self.root, "tempsec_ref").exists():
            main = Path(self.root).resolve().parents[1]
            settings = tomllib.loads((main / "pyproject.toml").read_text("utf-8"))
            wheel = settings["tool"]["hatch"]["build"]["targets"]["wheel"]
            places = {name: name for name in wheel["packages"]} | wheel["force-include"]
            build_data["force_include"] |= {str(main / path): to for path, to in places.items()}
