# A parachute release is drop-tested and redesigned. Three builds are tested and a fourth is planned.
# The data are made up.
notebook: li_wu_zhao
title: Is the parachute release 95% reliable after three builds? (made-up data)
reproduce: false

target: 0.95
confidence: 0.9

# What the designers expected of each build's reliability, before any drop: [mean, standard deviation].
prior_form: mean and sd
prior: [[0.7, 0.17], [0.85, 0.12], [0.91, 0.09], [0.94, 0.07]]

data: parachute_release.csv
