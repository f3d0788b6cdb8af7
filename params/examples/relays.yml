# Relays from three sources run side by side until one leads by enough. The data in relays.csv are made up.
notebook: sobel
title: Which of three sources makes the longest-lived relay? (made-up data)
reproduce: false

processes: 3
units: 12            # of each source; a failed relay is replaced at once
ratio: 2             # a source whose relays last twice as long must be found...
confidence: 0.9      # ...nine times in ten
expected_life: 1000  # a guess at the poorer sources' mean life
confirmed: [expected_life, procedure]  # these are ours, although they equal the defaults
time_unit: hours

procedure: sequential
data: relays.csv
