"""Judge a running program, by playing cases against it."""
