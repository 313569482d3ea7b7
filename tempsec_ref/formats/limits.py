"""How large an input may be. docs/limits.md lists these."""

MAX_FILE_BYTES = 256 * 2**20
MAX_ITEMS = 2_000_000
MAX_SIMULATED_ITEMS = 100_000_000
MAX_TRIALS = 10_000_000
MAX_NESTING = 32
MAX_JSON_VALUES = 30_000_000
MAX_JSON_CONTAINERS = 2_000_000
MAX_WORKBOOK_BYTES = 512 * 2**20
MAX_WORKBOOK_EXPANSION = 200
MAX_CELLS = 50_000_000
MAX_CELL_CHARACTERS = 131_072  # that of the csv module
MAX_LINE_BYTES = 2**20

MAX_DENOMINATOR_DIGITS = 5_000
"""Of the common denominator of a field that is summed. Exact sums slow down with its square."""

MAX_PACKING_DENOMINATOR_DIGITS = 1_000
"""The same for `packing`, whose LPs multiply such denominators together."""
