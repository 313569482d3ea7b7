"""Judge what a program has recorded."""

__all__: list[str] = []
