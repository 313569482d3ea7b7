"""The code that the theorems in spec/proofs are about. It needs the standard library alone."""

__all__: list[str] = []
