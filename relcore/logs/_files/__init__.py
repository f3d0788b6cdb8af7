"""This package turns a file, or a table in memory, into grids of cells. Start at `sources.grids`."""
