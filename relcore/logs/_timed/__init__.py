"""From a table of times, in any layout, to `Entries`. Start at `reading.read_entries`."""
