# A label printer's prototype runs around the clock. Each failure is traced, and its cause is fixed before the test goes on.
# The study and its log are made up.
notebook: repairs
title: Has the label printer reached an MTBF of 400 hours? (made-up data)

mtbf: 400
confidence: 0.9
further_time: 1000           # hours of testing that are still booked

data: printer_prototype.csv  # the test's clock at each failure, and at the end
columns: {Failure mode: none}  # failures of every mode count
