# Lots of 800 pump bearings arrive each quarter. Bearings wear out, and the rig runs them four times as hard as
# service does. How many should we test from each lot, for how long, and what should pass? The study is made up.
notebook: huang_wu
title: Pump bearings, incoming lots (made-up study)
reproduce: false
about: {Product: Pump bearing 6205}
currency: EUR

lot_size: 800
warranty: 8000         # hours in service
failure_cost: 900      # to rebuild a pump
rejection_cost: 60000
shape: 2               # wear-out, as earlier tests to failure showed
prior_life: 30000      # the age by which we guess that 63% would fail in service,
prior_failures: 2      # held loosely
unit_cost: 90
time_cost: 0.8         # for each hour of the rig
acceleration: 4
