"""Direct use of HiGHS, for the fast paths that cvxpy cannot warm-start."""

import highspy


def quiet_highs(**options: str | float) -> highspy.Highs:
    """Return an empty model that prints nothing."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]  # highspy leaves this untyped
    for name, setting in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, setting)
    return highs
