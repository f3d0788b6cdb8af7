# Eight compressors are in service, and are repaired when they fail. Are they wearing out, and how many repairs
# should next year's budget allow for? The study and its log are made up.
notebook: repairs
title: Are the compressors wearing out? (made-up data)

further_time: 6000          # hours that each one runs in a year

data: compressor_fleet.csv  # each compressor's own hour meter, at each failure and today
