"""Hypothesis strategies and one-line assertions for your own tests. Needs the `testing` extra."""

try:
    from tempsec_ref.testing.assertions import assert_keeps_invariants, assert_matches_reference
    from tempsec_ref.testing.strategies import instances
except ModuleNotFoundError as error:
    error.add_note(
        'tempsec_ref.testing needs Hypothesis. Install the project with its "testing" extra.'
    )
    raise

__all__ = ["assert_keeps_invariants", "assert_matches_reference", "instances"]
