# A coolant pump's seals wear, so its life is Weibull. Four rigs run pumps around the clock, and a failed pump is
# replaced at once. May production begin? The study and its log, pump.csv, are made up.
notebook: sun_berger
title: May the coolant pump go into production? A sequential life test (made-up data)
reproduce: false

minimum: 3000       # hours of characteristic life that are enough to begin production
goal: 5000          # hours, for the mature product
consumer_risk: 0.1  # the contract: accept a pump at the minimum at most 10% of the time,
producer_risk: 0.2  # and reject one at the goal at most 20% of the time
life: weibull
shape: 1.6          # from the previous model's field returns
prior_mean: 4500    # our guess at the characteristic life
prior_sd: 2500
stations: 4

data: pump.csv      # the rigs' clock: a row for each failure, and one for each rig that is still running
