"""The lines that a program is sent and answers with, live or recorded, in each profile."""

from typing import Literal

Profile = Literal["exact", "float", "int64"]
"""The form in which numbers are sent: as fractions, as doubles, or as whole ticks."""
