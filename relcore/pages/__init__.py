"""Pages are made of charts, tables and comparisons with print. Nothing here knows a paper or starts a kernel."""
