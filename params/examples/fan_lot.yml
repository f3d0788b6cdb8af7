# Fans fail seldom, and bench time is dear. So the test stops as soon as more of it is not worth
# its cost. This lot's test has run for 900 hours: may we stop? The study and its log, fan_lot.csv, are made up.
notebook: huang_wu
title: Cooling fans, lot acceptance (made-up data)
reproduce: false
about: {Product: 80 mm cooling fan, Lot: F-0912}
currency: $

lot_size: 5000
warranty: 8000          # hours of running
failure_cost: 150       # a service call
rejection_cost: 200000
prior_life: 40000       # the supplier's figure,
prior_failures: 2       # on which we do not lean hard
unit_cost: 150
time_cost: 4            # for each hour of the bench

stop_early: true
units: 41               # as started. Leave it out, with data, to have the best number chosen

data: fan_lot.csv
