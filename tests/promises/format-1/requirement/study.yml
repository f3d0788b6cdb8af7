notebook: requirement
reliability: 0.9
mtbf:
fit:
data:
time_unit: hours
title:
about:
mission_time: 100.0
confidence: 0.95
failures: 1
units: 20
test_time:
shape: 1.5
acceleration: {model: arrhenius, use_celsius: 40.0, test_celsius: 60.0, activation_energy: 0.5}
goal:
producer_risk:
sequential: false
prior_failures:
prior_successes:
prior_time:
prior_life:
unit_cost: 100.0
time_cost: 30.0
currency: EUR
tested: 20
failed: 1
tested_for: 50.0
reproduce: false
seed: 1
confirmed:
sheet:
encoding:
decimal:
one_means:
columns:
where:
failed_words:
cumulative:
dates:
