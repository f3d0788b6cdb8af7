notebook: das_pradhan
title:
reproduce: false
prior_failures: 3.0
prior_time: 1.0
loss: [2.0, 3.0, 2.0]
rejection_cost: 30.0
unit_cost: 0.5
time_cost: 5.0
units:
end:
switch:
threshold:
stress: adaptive
max_acceleration: 10.0
salvage: 0.2
stress_cost: 0.1
max_units: 30
prior_grid: [[2.0, 0.8], [2.5, 0.8], [2.5, 1.0], [3.0, 1.0], [3.5, 1.0]]
max_acceleration_grid: [2.0, 5.0, 10.0, 15.0, 20.0]
a0_grid: [0.0, 1.0, 2.0, 3.0, 5.0]
a1_grid: [1.0, 2.0, 3.0, 4.0, 5.0]
a2_grid: [1.0, 1.5, 2.0, 2.5, 3.0]
stress_cost_grid: [0.0, 0.05, 0.1, 0.2, 0.5]
time_cost_grid: [1.0, 3.0, 5.0, 7.0, 10.0]
rejection_cost_grid: [20.0, 25.0, 30.0, 40.0, 50.0]
simulated_tests: 10
seed: 1
time_unit: hours
data:
sheet:
encoding:
decimal:
one_means:
columns:
