"""From grids to a `Table`: which row is the header, what each column means, and which rows are data."""
