# Das and Pradhan (2024). We have only the paper's abstract: the model is reconstructed, and this base case,
# the grids and the numbering of the tables are ours. docs/step-stress.md says how to put the paper's in.
notebook: das_pradhan
reproduce: true
time_unit: time units

prior_failures: 3     # α
prior_time: 1         # β
max_acceleration: 10  # l
loss: [2, 3, 2]       # a0, a1, a2
unit_cost: 0.5        # Cs
salvage: 0.2          # vs
stress_cost: 0.1      # Ca
time_cost: 5          # Ct
rejection_cost: 30    # Cr

prior_grid: [[2, 0.8], [2.5, 0.8], [2.5, 1], [3, 1], [3.5, 1]]  # Table 2: α and β
max_acceleration_grid: [2, 5, 10, 15, 20]  # Table 3
a0_grid: [0, 1, 2, 3, 5]                   # Table 4
a1_grid: [1, 2, 3, 4, 5]                   # Table 5
a2_grid: [1, 1.5, 2, 2.5, 3]               # Table 6
stress_cost_grid: [0, 0.05, 0.1, 0.2, 0.5] # Table 7
time_cost_grid: [1, 3, 5, 7, 10]           # Table 8
rejection_cost_grid: [20, 25, 30, 40, 50]  # Table 9
simulated_tests: 10                        # Table 10
