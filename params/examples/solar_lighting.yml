# 35 solar lighting devices ran at normal temperature for 500 hours, then at a raised one for 100 more.
# Should the lot be accepted? The log, solar_lighting.csv, is real, with failure modes pooled: from Han and Kundu
# (2014), IEEE Transactions on Reliability 64(1), 31-43, as reproduced in the R package stagelife.
# The prior and the costs are made up.
notebook: das_pradhan
title: Solar lights (data of Han and Kundu, 2014; made-up prior and costs)
reproduce: false
time_unit: hundred hours
currency: EUR

loss: [0, 80000, 400000]  # returns under warranty: 12,000 at a rate of 0.1, and 32,000 at 0.2
prior_life: 5           # a guess at the mean life at normal temperature: 500 hours,
prior_failures: 2       # worth as much as a test with 2 failures
max_acceleration: 30    # the heat speeds failures up by a factor of at most 30
rejection_cost: 24000
unit_cost: 130
salvage: 15
stress_cost: 5
time_cost: 100          # for each hundred hours in the chamber

# The plan that was run. Leave these four out to have the best plan chosen.
units: 35
switch: 5
end: 6
threshold: 35           # the temperature was to be raised however many had failed

data: solar_lighting.csv
