"""Choosing the columns and rows that hold the lifetimes, and asking where a table leaves doubt."""
