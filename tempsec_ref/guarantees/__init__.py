"""What the theorems promise, for given parameters or for an instance."""
