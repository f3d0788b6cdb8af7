notebook: huang_wu
title:
reproduce: false
prior_failures: 3.0
prior_time: 2.0
loss: [20.0, 5.0, 10.0]
rejection_cost: 50.0
unit_cost: 0.5
time_cost: 0.5
units:
end:
spread: 0.0
stop_at_failure:
shape: 1.0
max_units: 100
seed: 1
time_unit: hours
data:
sheet:
encoding:
decimal:
one_means:
columns:
