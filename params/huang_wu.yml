# Huang and Wu (2004): the base case of the paper's Table 1.
notebook: huang_wu
reproduce: true
time_unit: time units

prior_failures: 3   # α
prior_time: 2       # β
loss: [20, 5, 10]   # a0, a1, a2
unit_cost: 0.5      # C1
time_cost: 0.5      # C2
rejection_cost: 50  # C3
end: 2              # t; empty to have it chosen
spread: 1           # ε; empty to have it chosen
