"""Charts, tables, the comparison with print, and HTML. Nothing here knows a paper or starts a kernel."""
