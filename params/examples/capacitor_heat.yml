# Capacitors ran at three temperatures for up to 5,000 hours. What is their B10 life at the 45 °C of service?
# The study and its log, capacitor_heat.csv, are made up.
notebook: life
title: How long do our capacitors last at 45 °C? (made-up data)

data: capacitor_heat.csv
stress:
  Celsius: {model: arrhenius, use: 45}  # the log's column, its law, and its value in use
