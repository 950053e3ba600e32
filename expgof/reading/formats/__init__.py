"""From bytes to cells: one module a format, and the search for the table among titles and footnotes."""
