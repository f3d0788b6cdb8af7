# A lot of 2,000 power supplies has arrived. Twelve ran for 1,000 hours at full load. Should the lot be accepted?
# The study and its log, power_supplies.csv, are made up.
notebook: huang_wu
title: Power supplies, lot acceptance (made-up data)
reproduce: false
about: {Product: 48 V power supply, Lot: 2026-14}
currency: $

# A loss of any form. For a plain warranty, give lot_size, warranty and failure_cost instead, as in fan_lot.yml.
loss: [2000, 1.2e8]    # handling, plus field returns: 30,000 at a mean life of 4,000 hours
rejection_cost: 36000  # the line stands still until another lot arrives
prior_life: 4000       # earlier lots suggest this mean life at full load,
prior_failures: 2      # but vary widely: the guess is worth only 2 failures
unit_cost: 120
time_cost: 1.5         # for each hour of the load bench

# The plan that was run. Leave these two out to have the best plan chosen.
units: 12
end: 1000

data: power_supplies.csv
