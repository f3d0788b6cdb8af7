notebook: sun_berger
title:
reproduce: false
minimum: 6400.0
goal: 8650.0
stations:
plan: bayes
accept_risk: 0.1
reject_risk: 0.1
consumer_risk:
producer_risk:
life: exponential
shape:
second_shape:
wear_rate:
power:
prior_mean:
prior_sd:
prior_quartiles:
prior_q:
prior_ab:
accept_at:
reject_at:
seed: 1
time_unit: hours
data:
sheet:
encoding:
decimal:
one_means:
columns:
