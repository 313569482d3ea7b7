"""The `tempsec` command: parse, call, print."""
