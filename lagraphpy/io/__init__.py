"""Reading and writing graphs: one module for each format, over one text layer."""

from lagraphpy.io.delimited import write_table
from lagraphpy.io.files import read, write

__all__ = ["read", "write", "write_table"]
