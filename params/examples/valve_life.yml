# Fourteen valves ran for up to 250,000 cycles, and most wore out. The customer asks for a B10 life of 50,000.
# The study and its log, valve_life.csv, are made up.
notebook: life
title: What is the B10 life of our valve? (made-up data)

data: valve_life.csv
time_unit: cycles
reliability: 0.9     # a B10 life: 90% still work
mission_time: 50000  # with both, the report judges a requirement
confidence: 0.9
