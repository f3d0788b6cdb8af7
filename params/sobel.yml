# Sobel (1956): the specification of the paper's Tables I, II and IV to VII.
notebook: sobel
reproduce: true

processes: 2         # k
units: 4             # n, of each process
ratio: 2             # α*, the smallest ratio of mean lives worth detecting
confidence: 0.8      # P*
expected_life: 1000  # θ2; the paper gives times as multiples of it
guarantee: 0         # g
