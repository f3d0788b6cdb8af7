# Sixteen seals from each of two suppliers ran for up to 12,000 hours. Do their lives differ, and by how much?
# The study and its log, seal_suppliers.csv, are made up.
notebook: life
title: Which supplier's seals last longer? (made-up data)

data: seal_suppliers.csv
groups: Supplier  # the log's column
