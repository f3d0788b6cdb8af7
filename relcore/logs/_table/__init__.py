"""This package turns grids into a `Table`: it finds the header, what each column means, and which rows are data."""
