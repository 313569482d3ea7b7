"""The paper companion: what the theorems promise, and what trials measure."""

__all__: list[str] = []
