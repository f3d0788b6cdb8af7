# A contract asks for proof of a router's mean life. A hot chamber with 40 slots is free for 3,000 hours. Which test
# ends soonest? The study is made up.
notebook: sun_berger
title: What is the shortest test that proves a router's MTBF? (made-up data)
reproduce: false

minimum: 50000      # hours of mean life in use, which the contract requires
goal: 100000        # hours, for which the router was designed
consumer_risk: 0.1
producer_risk: 0.1
plan: shortest
stations: 40
longest: 120000     # hours of total test time: 40 slots for 3,000 hours
acceleration: {model: arrhenius, use_celsius: 40, test_celsius: 70, activation_energy: 0.7}
