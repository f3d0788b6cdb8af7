# Has the reliability goal been shown, or must the test go on?
# The method of Sun and Berger (1991). Run this file with: relcore run FILE
notebook: sun_berger

# --------------------------------------------------------------------------------------------------
# FILL IN: the minimum life, the goal and the prior. A report doubts any that are left as in the
# example.
# --------------------------------------------------------------------------------------------------

# Life that is just enough to begin production (θ1). A number above 0.
minimum: 6400.0

# Life that the mature product should have (θ2). A number above 0.
goal: 8650.0

# --------------------------------------------------------------------------------------------------
# Your test's log, if it has been run, and the report's labels.
# --------------------------------------------------------------------------------------------------

# Test log (text or workbook), relative to this file. Text, or empty.
data:

# The unit of all times, for labels. Text.
time_unit: hours

# The report's heading; empty for the notebook's own. Text, or empty.
title:

# Lines for the summary, shown as typed. For example, {Product: Pump P-3, Customer: Acme}. A
# mapping, or empty.
about:

# --------------------------------------------------------------------------------------------------
# Optional.
# --------------------------------------------------------------------------------------------------

# Units on test at once (m); empty for one, or as many as the log names. A whole number at least 1
# and at most 1000, or empty.
stations: 1

# The plan that you run. Only bayes uses the prior. One of bayes, wald, exact wald, fixed, shortest,
# tabulated.
plan: bayes

# Accept once the chance of θ < minimum is this low (α1). A number at least 1e-06 and below 1.
accept_risk: 0.1

# Reject once the chance of θ > goal is this low (α2). A number at least 1e-06 and below 1.
reject_risk: 0.1

# Contract's limit on accepting a product at the minimum (δ); it replaces accept_risk. A number at
# least 1e-06 and below 1, or empty.
consumer_risk:

# Contract's limit on rejecting a product at the goal (γ); it replaces reject_risk. A number at
# least 1e-06 and below 1, or empty.
producer_risk:

# The most total test time, over all stations, that plan: shortest may take (for a weibull life, the
# sum of age^shape); empty for that of the fixed-length test. A number above 0, or empty.
longest:

# The life at which the shortest plan is shortest; worst is whichever takes longest. One of both,
# goal, minimum, worst.
favour: both

# How much faster units age on test than in use; empty for no faster. A factor, or the conditions of
# a model: arrhenius, inverse power, peck or coffin-manson. For example, {model: arrhenius,
# use_celsius: 55, test_celsius: 125, activation_energy: 0.7}. A number at least 0.001 and at most
# 1000000000, or a mapping, or empty.
acceleration:

# θ is the mean life if exponential, and the 63% life if weibull. One of exponential, weibull,
# rayleigh, pareto, competing weibull, extreme value.
life: weibull

# Known shape of a weibull life (β, or β1 if competing). A number at least 0.1 and at most 20, or
# empty.
shape: 1.35

# Shape of a competing weibull's other mode (β2). A number at least 0.1 and at most 20, or empty.
second_shape:

# Growth rate of an extreme value life's hazard, per unit of time (β1). A number above 0, or empty.
wear_rate:

# Q(θ) = θ^power for pareto, competing weibull and extreme value (β); empty for 1. A number at least
# 0.1 and at most 20, or empty.
power:

# Your best guess at θ before the test (θ0); empty for between minimum and goal. A number above 0,
# or empty.
prior_mean:

# Standard deviation of that guess (σ0); empty for as large as the guess. A number above 0, or
# empty.
prior_sd:

# Instead of that guess: the ages by which [half, three quarters] of units fail. [a number above 0,
# a number above 0], or empty.
prior_quartiles:

# Or the [mean, standard deviation] of Q(θ). [a number above 0, a number above 0], or empty.
prior_q:

# Or the inverse gamma prior's own [a, b]. [a number above 0, a number above 0], or empty.
prior_ab: [2.5, 304931.0]

# A tabulated plan's total times to accept with 0, 1, … failures, in multiples of minimum. A list,
# each entry a number above 0 or null, or empty.
accept_at:

# And those by which that failure rejects; null where the table is blank. A list, each entry a
# number at least 0 or null, or empty.
reject_at:

# Add the paper's tables, compared with print. True or false.
reproduce: true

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
