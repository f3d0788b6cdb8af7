# A customer asks for a B10 life of 2,000 hours. There are seven bearings, and the rig takes them all at once.
# How long must they run? The study and its log, bearing_b10.csv, are made up.
notebook: requirement
title: Do our seven bearings show a B10 life of 2,000 hours? (made-up data)

reliability: 0.9    # a B10 life: 90% still run
mission_time: 2000  # at this many hours
confidence: 0.9
units: 7            # the test time is found
failures: 0
shape: 1.5          # Weibull, from our earlier tests of this bearing
unit_cost: 900      # with both costs, the report also finds the cheapest test
time_cost: 4        # for each hour of the rig
currency: EUR

data: bearing_b10.csv  # leave this out for a plan to agree on before the test
