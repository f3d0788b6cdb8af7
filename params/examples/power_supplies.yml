# A lot of 2,000 power supplies has arrived. Twelve ran for 1,000 hours at full load. Should the lot be accepted?
# The study and its log, power_supplies.csv, are made up.
notebook: huang_wu
title: Incoming lot of power supplies (made-up data)
reproduce: false

prior_failures: 2      # earlier lots suggest a mean life near 4,000 hours at full load, but vary widely:
prior_time: 8000       # as if we had seen 2 failures in 8,000 hours
loss: [2000, 1.2e8]    # handling, plus field returns: 30,000 at a mean life of 4,000 hours
rejection_cost: 36000  # the line stands still until another lot arrives
unit_cost: 120
time_cost: 1.5         # for each hour of the load bench

# The plan that was run. Leave these two out to have the best plan chosen.
units: 12
end: 1000

data: power_supplies.csv
