# An insulation works at 10 kV, and can be tested at up to 40. Which voltages, and how many specimens at each,
# give its B10 life within a factor of 2 in 2,000 hours? The study is made up.
notebook: life
title: A voltage test of our insulation (made-up data)

precision: 2     # the 90% interval is to lie within this factor of the estimate
test_time: 2000
scale: 50000     # our guess: 63% fail by this age in use,
shape: 2         # with this Weibull shape
stress:
  Kilovolts: {model: inverse power, use: 10, highest: 40, exponent: 4}
