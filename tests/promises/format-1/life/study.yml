notebook: life
data:
scale: 50000.0
shape: 2.0
precision: 2.0
units: 30
test_time: 2000.0
time_unit: hours
title:
about:
distribution: weibull
reliability: 0.95
mission_time: 4000.0
confidence: 0.8
groups:
stress: {Kilovolts: {model: inverse power, use: 10.0, highest: 40.0, exponent: 4.0}}
sigma:
levels: 2
reproduce: false
seed: 1
confirmed:
sheet:
encoding:
decimal:
one_means:
header_row:
columns:
where:
failed_words:
stopped_at:
cumulative:
dates:
replaced:
ended_at_failure:
