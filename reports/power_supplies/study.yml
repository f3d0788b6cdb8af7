# How many units should be tested, and for how long, to accept or reject a lot at least cost?
# The method of Huang and Wu (2004). Run this file with: relcore run FILE
notebook: huang_wu

# --------------------------------------------------------------------------------------------------
# The essentials.
# --------------------------------------------------------------------------------------------------

# Units in the lot. With warranty and failure_cost, it takes the place of loss. A whole number at
# least 1 and at most 1e+12, or empty.
lot_size:

# The running time for which you pay for a unit's failures. A number at least 1e-15 and at most
# 1e+15, or empty.
warranty:

# Cost of one failure within the warranty. A number at least 0 and at most 1e+15, or empty.
failure_cost:

# Instead of lot_size, warranty and failure_cost: the loss on accepting a lot of failure rate λ, as
# a0, a1, a2 for a0 + a1 λ + a2 λ². A list (length at least 1 and at most 9), each entry a number.
loss: [2000.0, 120000000.0]

# Your guess at the life before the test: the mean life, or under a Weibull shape the age by which
# 63% fail. It takes the place of prior_time. A number at least 1e-15 and at most 1e+15, or empty.
prior_life: 4000.0

# How sure that guess is, as the failures of an earlier test (α): 1 is vague, 20 firm. A number at
# least 0.01 and at most 10000.
prior_failures: 2.0

# Instead of prior_life: the total time of those failures (β), so that the mean failure rate is α /
# β. Under a Weibull shape it is in time^shape. A number at least 1e-90 and at most 1e+90.
prior_time: 2.0

# Cost of rejecting the lot (C3). A number at least 0 and at most 1e+15.
rejection_cost: 36000.0

# Cost of each unit tested (C1). A number at least 0 and at most 1e+15.
unit_cost: 120.0

# Cost of running the test for one time unit (C2). A number at least 0 and at most 1e+15.
time_cost: 1.5

# --------------------------------------------------------------------------------------------------
# Your test's log, if it has been run, and the report's labels.
# --------------------------------------------------------------------------------------------------

# Test log (text or workbook), relative to this file. Text, or empty.
data: power_supplies.csv

# The unit of all times, for labels. Text.
time_unit: hours

# The report's heading; empty for the notebook's own. Text, or empty.
title: 'Power supplies, lot acceptance (made-up data)'

# Lines for the summary, shown as typed. For example, {Product: Pump P-3, Customer: Acme}. A
# mapping, or empty.
about: {Product: 48 V power supply, Lot: 2026-14}

# --------------------------------------------------------------------------------------------------
# Optional.
# --------------------------------------------------------------------------------------------------

# A label for costs, such as EUR or $. Text, or empty.
currency: $

# False makes a page for the supplier, with no costs, working or downloads. Send only that page.
# True or false.
show_costs: true

# Units on test (n); empty to have it chosen. A whole number at least 1 and at most 1000000, or
# empty.
units: 12

# How long each unit stays on test (t), counted from its entry; empty to have it chosen. A number at
# least 1e-15 and at most 1e+15, or empty.
end: 1000.0

# Also search for the best plans of each kind, to set beside this one. If empty, a report that
# judges a log searches only where that is quick. True or false, or empty.
search:

# Each unit leaves at a random time up to this long before end (ε); empty to have it chosen. A
# number at least 0 and at most 1e+15, or empty.
spread: 0.0

# Also stop at this failure (r, hybrid censoring); best to have it chosen. A whole number at least
# 1, or best, or empty.
stop_at_failure:

# Have no set end: stop as soon as more testing is not worth its cost. Exponential lives only. True
# or false.
stop_early: false

# Known Weibull shape: survival is exp(−λ time^shape). The default, a constant failure rate, counts
# as known only with confirmed: [shape]. A number at least 0.2 and at most 10.
shape: 1.0

# How much faster units age on test than in use; empty for no faster. A factor, or the conditions of
# a model: arrhenius, inverse power, peck or coffin-manson. For example, {model: arrhenius,
# use_celsius: 55, test_celsius: 125, activation_energy: 0.7}. A number at least 0.001 and at most
# 1000000000, or a mapping, or empty.
acceleration:

# Most units that may be chosen; above 150 only with stop_early. A whole number at least 1 and at
# most 1000.
max_units: 100

# Add the paper's tables, compared with print. True or false.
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
