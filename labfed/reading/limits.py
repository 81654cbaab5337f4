"""How much labfed will read. docs/limits.md gives the reasons."""

MB = 1_000_000

YAML_BYTES = 400 * MB  # a stored scenario holds its export's specimens and its long tables
YAML_CHARACTERS = 10 * MB  # those apart
YAML_VALUES = 500_000  # with every alias written out
ALIASES = 10_000
NESTING = 40
EXTENDS_DEPTH = 20

TABLE_BYTES = 1000 * MB
UNPACKED_WORKBOOK_BYTES = 1000 * MB
SHEET_CELLS = 25_000_000  # first to last cell in use, which is what a sheet takes in memory
COLUMNS = 1000
LINE_CHARACTERS = 100_000
TABLE_ROWS = 50_000  # a table that becomes part of a scenario
TABLE_CELLS = 2_000_000  # a hot start with every column, at the limit of rows
EXPORT_ROWS = 5_000_000
