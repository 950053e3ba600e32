"""Reading files."""

from expgof.reading import read_data, read_sample

__all__ = ["read_data", "read_sample"]
