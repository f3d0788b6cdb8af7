notebook: sobel
title:
reproduce: false
processes: 2
units: 4
ratio: 2.0
confidence: 0.8
expected_life: 1000.0
guarantee: 0.0
true_ratio:
true_lives:
procedure: sequential
names:
seed: 1
time_unit: hours
data:
sheet:
encoding:
decimal:
one_means:
columns:
