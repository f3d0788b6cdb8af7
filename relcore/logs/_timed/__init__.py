"""This package turns a table of times, in any layout, into `Entries`. Start at `reading.read_timed`."""
