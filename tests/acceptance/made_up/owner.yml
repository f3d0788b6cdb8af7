# Made up, to stand for the file of someone who has the paper. Nothing here or in printed/ comes from it.
notebook: das_pradhan
title: Made-up grids and printed values
max_units: 5
prior_grid: [[3, 1]]
max_acceleration_grid: [10]
a0_grid: [2]
a1_grid: [3]
a2_grid: [2]
stress_cost_grid: [0.1]
time_cost_grid: [10]
rejection_cost_grid: [30]
simulated_tests: 2
