"""Reading and writing graphs: one module for each format, over one text layer."""

from lagraphpy.io.files import read, write
from lagraphpy.io.formats.delimited import write_table
from lagraphpy.io.formats.snapshot import open_snapshot

__all__ = ["open_snapshot", "read", "write", "write_table"]
