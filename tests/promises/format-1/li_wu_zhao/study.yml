notebook: li_wu_zhao
title:
reproduce: false
target: 0.92
confidence: 0.9
prior: [[1.0, 1.0], [4.0, 2.0], [1.0, 2.0], [2.0, 2.0]]
prior_form: beta
prior_weight: 1.0
trials: [9, 10, 12, 10]
successes: [6, 9, 11, 10]
until_failure: false
seed: 1
time_unit: hours
data:
sheet:
encoding:
decimal:
one_means:
columns:
