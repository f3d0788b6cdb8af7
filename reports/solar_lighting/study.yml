# When does it pay to raise the stress partway through a lot's acceptance test?
# The method of Das and Pradhan (2024). Run this file with: relcore run FILE
notebook: das_pradhan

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
loss: [0.0, 80000.0, 400000.0]

# Your guess at the life before the test: the mean life, or under a Weibull shape the age by which
# 63% fail. It takes the place of prior_time. A number at least 1e-15 and at most 1e+15, or empty.
prior_life: 5.0

# How sure that guess is, as the failures of an earlier test (α): 1 is vague, 20 firm. A number at
# least 0.01 and at most 10000.
prior_failures: 2.0

# Instead of prior_life: the total time of those failures (β), so that the mean failure rate is α /
# β. Under a Weibull shape it is in time^shape. A number at least 1e-90 and at most 1e+90.
prior_time: 1.0

# Cost of rejecting the lot (Cr). A number at least 0 and at most 1e+15.
rejection_cost: 24000.0

# Cost of each unit tested (Cs). A number at least 1e-15 and at most 1e+15.
unit_cost: 130.0

# Cost of running the test for one time unit (Ct). A number at least 0 and at most 1e+15.
time_cost: 100.0

# Value recovered from each unit that survives (vs). A number at least 0 and at most 1e+15.
salvage: 15.0

# The raised stress multiplies the failure rate by between 1 and this (l). A number at least 1 and
# at most 1000.
max_acceleration: 30.0

# Cost of each unit moved to the raised stress (Ca). A number at least 0 and at most 1e+15.
stress_cost: 5.0

# --------------------------------------------------------------------------------------------------
# Your test's log, if it has been run, and the report's labels.
# --------------------------------------------------------------------------------------------------

# Test log (text or workbook), relative to this file. Text, or empty.
data: solar_lighting.csv

# The unit of all times, for labels. Text.
time_unit: hundred hours

# The report's heading; empty for the notebook's own. Text, or empty.
title: 'Solar lights (data of Han and Kundu, 2014; made-up prior and costs)'

# Lines for the summary, shown as typed. For example, {Product: Pump P-3, Customer: Acme}. A
# mapping, or empty.
about:

# --------------------------------------------------------------------------------------------------
# Optional.
# --------------------------------------------------------------------------------------------------

# A label for costs, such as EUR or $. Text, or empty.
currency: EUR

# False makes a page for the supplier, with no costs, working or downloads. Send only that page.
# True or false.
show_costs: true

# Units on test (n); empty to have it chosen. A whole number at least 1 and at most 1000000, or
# empty.
units: 35

# When the test ends (t2). To state a plan, give units, switch, end and threshold. A number at least
# 1e-15 and at most 1e+15, or empty.
end: 6.0

# Also search for the best plans of each kind, to set beside this one. If empty, a report that
# judges a log searches only where that is quick. True or false, or empty.
search:

# When the stress may be raised (t1). A number at least 0 and at most 1e+15, or empty.
switch: 5.0

# Raise it if fewer units than this have failed (m): 0 for never, units for always. A whole number
# at least 0, or empty.
threshold: 35

# If no plan is stated, which best plan you run: by when it raises the stress. One of adaptive,
# always, never.
stress: adaptive

# Most units that may be chosen. A whole number at least 1 and at most 100.
max_units: 100

# With reproduce, the values of [prior_failures, prior_time] in Table 2. A list (length at least 1
# and at most 30), each entry [a number at least 0.01 and at most 10000, a number at least 1e-15 and
# at most 1e+15].
prior_grid: [[2.0, 0.8], [2.5, 0.8], [2.5, 1.0], [3.0, 1.0], [3.5, 1.0]]

# With reproduce, the values of max_acceleration in Table 3. A list (length at least 1 and at most
# 30), each entry a number at least 1 and at most 1000.
max_acceleration_grid: [2.0, 5.0, 10.0, 15.0, 20.0]

# With reproduce, the values of the loss's constant in Table 4. A list (length at least 1 and at
# most 30), each entry a number at least 0 and at most 1e+15.
a0_grid: [0.0, 1.0, 2.0, 3.0, 5.0]

# With reproduce, the values of the loss's coefficient of λ in Table 5. A list (length at least 1
# and at most 30), each entry a number at least 0 and at most 1e+15.
a1_grid: [1.0, 2.0, 3.0, 4.0, 5.0]

# With reproduce, the values of the loss's coefficient of λ² in Table 6. A list (length at least 1
# and at most 30), each entry a number at least 0 and at most 1e+15.
a2_grid: [1.0, 1.5, 2.0, 2.5, 3.0]

# With reproduce, the values of stress_cost in Table 7. A list (length at least 1 and at most 30),
# each entry a number at least 0 and at most 1e+15.
stress_cost_grid: [0.0, 0.05, 0.1, 0.2, 0.5]

# With reproduce, the values of time_cost in Table 8. A list (length at least 1 and at most 30),
# each entry a number at least 0 and at most 1e+15.
time_cost_grid: [1.0, 3.0, 5.0, 7.0, 10.0]

# With reproduce, the values of rejection_cost in Table 9. A list (length at least 1 and at most
# 30), each entry a number at least 0 and at most 1e+15.
rejection_cost_grid: [20.0, 25.0, 30.0, 40.0, 50.0]

# With reproduce, the simulated tests in Table 10. A whole number at least 1 and at most 200.
simulated_tests: 10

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
