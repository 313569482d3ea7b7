"""Logs as people save them, turned into instances."""
