# How many units must we test, for how long, and what do the results show?
# Run this file with: relcore run FILE
notebook: requirement

# --------------------------------------------------------------------------------------------------
# The essentials.
# --------------------------------------------------------------------------------------------------

# The reliability to show, such as 95%; 90% for a B10 life. A number at least 0.001 and below 1, or
# empty.
reliability:

# The time in use at which that reliability holds; empty for one-shot trials. A number at least
# 1e-09 and at most 1e+15, or empty.
mission_time:

# Instead of a reliability: the mean time between failures. A number at least 1e-09 and at most
# 1e+15, or empty.
mtbf:

# Or the failure rate, in failures per billion hours. A number at least 1e-09 and at most 1e+15, or
# empty.
fit: 100.0

# One-sided: a product just short of the requirement fails with this chance. A number at least 0.5
# and at most 0.999999.
confidence: 0.6

# --------------------------------------------------------------------------------------------------
# Your test's log, if it has been run, and the report's labels.
# --------------------------------------------------------------------------------------------------

# Test log (text or workbook), relative to this file. Text, or empty.
data: regulator_fit.csv

# The unit of all times, for labels. Text.
time_unit: hours

# The report's heading; empty for the notebook's own. Text, or empty.
title: 'Does a 1,000-hour test at 125 °C show 100 FIT? (made-up data)'

# Lines for the summary, shown as typed. For example, {Product: Pump P-3, Customer: Acme}. A
# mapping, or empty.
about:

# --------------------------------------------------------------------------------------------------
# Optional.
# --------------------------------------------------------------------------------------------------

# The failures allowed; empty for none. Agree on it before the test. A whole number at least 0 and
# at most 100000, or empty.
failures: 1

# The units that you have; the test time is then found. A whole number at least 1 and at most
# 10000000, or empty.
units:

# Or how long each unit can run on test; the units are then found. A number at least 1e-09 and at
# most 1e+15, or empty.
test_time: 1000.0

# Known Weibull shape, for a test longer or shorter than the mission; empty for a constant rate. A
# number at least 0.1 and at most 20, or empty.
shape:

# How much faster units age on test than in use; empty for no faster. A factor, or the conditions of
# a model: arrhenius, inverse power, peck or coffin-manson. For example, {model: arrhenius,
# use_celsius: 55, test_celsius: 125, activation_energy: 0.7}. A number at least 0.001 and at most
# 1000000000, or a mapping, or empty.
acceleration: {model: arrhenius, use_celsius: 55.0, test_celsius: 125.0, activation_energy: 0.7}

# The reliability, MTBF or FIT of a good product; empty for one that fails half as often. A number
# at least 1e-09 and at most 1e+15, or empty.
goal:

# Limit on failing a product at the goal; the failures allowed are then found. A number at least
# 1e-06 and below 0.5, or empty.
producer_risk:

# With producer_risk and a reliability: judge after each unit, to stop sooner. True or false.
sequential: false

# For a Bayesian test: what you know already is worth this many failures (a). A number at least 0.01
# and at most 1000000, or empty.
prior_failures:

# For a reliability: and this many missions survived, which makes a beta prior. A number at least
# 0.5 and at most 1000000000, or empty.
prior_successes:

# For an MTBF or FIT: in this much time in use, which makes a gamma prior (b). A number at least
# 1e-09 and at most 1e+15, or empty.
prior_time:

# Instead of prior_time: your guess at the MTBF, which is b / a. A number at least 1e-09 and at most
# 1e+15, or empty.
prior_life:

# Cost of each unit tested. A number at least 0 and at most 1e+15, or empty.
unit_cost:

# Cost of running the test for one time unit, however many units are on it. A number at least 0 and
# at most 1e+15, or empty.
time_cost:

# The costs' currency, for labels: EUR, $. Text, or empty.
currency:

# Results with no log: the units or trials tested so far. A whole number at least 1 and at most
# 1e+12, or empty.
tested:

# How many of them failed. A whole number at least 0 and at most 100000, or empty.
failed:

# How long each of them ran on test; empty for one-shot trials. A number at least 1e-09 and at most
# 1e+15, or empty.
tested_for:

# Not used, since this notebook has no paper. True or false.
reproduce: false

# Seed of every simulation. A whole number at least 0.
seed: 1

# Keys whose values are your own, although they equal the paper's. A list, each entry text, or
# empty.
confirmed:

# --------------------------------------------------------------------------------------------------
# Only if the log is not read rightly without them.
# --------------------------------------------------------------------------------------------------

# The log's worksheet, if it has several. Text, or empty.
sheet:

# The log's encoding, such as cp1251, if unclear. Text, or empty.
encoding:

# The log's decimal mark, if a value such as 1,234 leaves it open. One of point, comma, or empty.
decimal:

# What 1 or true means in the log's status column, if its header does not say. One of failed,
# censored, or empty.
one_means:

# The log's row under which the data begin, if it is not found; 0 for no header. A whole number at
# least 0, or empty.
header_row:

# The column that has each role, if its header is not recognised. The role ignore dismisses one. For
# example, {time: Hours run, ignore: Volts}. A mapping, or empty.
columns:

# Use only the log's rows with these values. For example, {Celsius: 25}. A mapping, or empty.
where:

# The words that mean a failure in the log's status column. For example, [repair]. A list, each
# entry text, or empty.
failed_words:

# For a log with no status: rows that reach this time have not failed. A number above 0, or empty.
stopped_at:

# Whether the log's times or counts are running totals, if its headers do not say. True or false, or
# empty.
cumulative:

# How the log writes dates, if one such as 03/04/2026 leaves it open. One of day first, month first,
# or empty.
dates:

# Whether each failed unit was replaced or repaired, so that its station ran on to the test's end.
# True or false, or empty.
replaced:

# Whether the test was set beforehand to stop at its last failure, and not at a set time. True or
# false, or empty.
ended_at_failure:
