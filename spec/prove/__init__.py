"""`python -m spec.prove`: have Coq check the theorems, of the Python source as it now is."""
