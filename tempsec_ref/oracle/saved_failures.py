"""Where a failing case is saved, and the command that plays it again."""

import shlex
from collections.abc import Iterable, Sequence
from hashlib import sha256
from typing import SupportsFloat

from tempsec_ref.formats.files import Source, make_folder
from tempsec_ref.oracle.protocol import Profile

DEFAULT_FOLDER = "tempsec-failures"


def failure_path(folder: Source, name: str, content: Iterable[bytes]) -> str:
    """Add a hash of the content to a file's name, so that no earlier failure is overwritten."""
    (stem, suffix), digest = name.split("."), sha256()
    for piece in content:
        digest.update(piece)
    return str(make_folder(folder) / f"{stem}-{digest.hexdigest()[:8]}.{suffix}")


def program_flags(
    profile: Profile, command: Sequence[str] = (), timeout: SupportsFloat | None = None
) -> list[str]:
    """Return the end of a command line that runs a program in the same way again."""
    patience = [] if timeout is None else ["--timeout", f"{float(timeout):g}"]
    return ["--profile", profile, *patience, "--", *command]


def replay_command(files: Sequence[str], flags: Sequence[str]) -> str:
    """Return the command that plays some files in order."""
    replays = (word for file in files for word in ("--replay", file))
    return shlex.join(["tempsec", "conform", *replays, *flags])
