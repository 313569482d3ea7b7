"""Judge what a program has recorded."""
