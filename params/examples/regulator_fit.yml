# A voltage regulator must have at most 100 FIT at 55 °C. Four lots of 77 ran for 1,000 hours at 125 °C, and one
# part failed. What does that prove? The study and its log, regulator_fit.csv, are made up.
notebook: requirement
title: Does a 1,000-hour test at 125 °C show 100 FIT? (made-up data)

fit: 100            # failures per billion hours in use
confidence: 0.6
test_time: 1000     # hours in the oven; the units are found
failures: 1
acceleration:       # or just the factor
  model: arrhenius
  use_celsius: 55
  test_celsius: 125
  activation_energy: 0.7  # eV

data: regulator_fit.csv  # or, with no log: tested, tested_for and failed
