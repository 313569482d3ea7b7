"""Feeds items to the proved engine as they come, and explains what it decides."""
