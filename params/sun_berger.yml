# Sun and Berger (1991): the goals of the paper's Figure 1, with the life and prior of its section 3.6.
notebook: sun_berger
reproduce: true

minimum: 6400            # θ1
goal: 8650               # θ2
accept_risk: 0.1         # α1
reject_risk: 0.1         # α2
life: weibull
shape: 1.35              # β
prior_ab: [2.5, 304931]  # a and b, as the paper's figures use them
stations: 1              # m
