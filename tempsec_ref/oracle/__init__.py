"""Judge other implementations: `conform` a running program, and `verify` what one has recorded."""
