"""What the problems are: exact numbers, frozen models and the feasibility predicate."""

__all__: list[str] = []
