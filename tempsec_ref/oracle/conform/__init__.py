"""Judge a running program, by playing cases against it."""

__all__: list[str] = []
