"""The specification's executable parts: vectors, schemas, proofs, errata and the claims table."""
