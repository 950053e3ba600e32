"""The closed set of ways in which a table holds lives. Each module turns one of them into ``Data``."""
