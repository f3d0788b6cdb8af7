"""From a file, or a table in memory, to grids of cells. Start at `sources.grids`."""
