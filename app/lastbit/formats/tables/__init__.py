"""Tables of numbers in text, as people and spreadsheets save them."""

from lastbit.formats.tables.layout import Layout
from lastbit.formats.tables.reader import Table, read_table

__all__ = ["Layout", "Table", "read_table"]
