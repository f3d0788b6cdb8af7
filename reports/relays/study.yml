# Which of several processes makes the longest-lived units?
# The method of Sobel (1956). Run this file with: relcore run FILE
notebook: sobel

# --------------------------------------------------------------------------------------------------
# The essentials.
# --------------------------------------------------------------------------------------------------

# Smallest ratio of mean lives worth detecting (α*). A number at least 1.01.
ratio: 2.0

# Least chance of selecting the best process at that ratio (P*). A number above 0.5 and at most
# 0.999999.
confidence: 0.9

# Units of each on test (n). A log that lists every unit may show other numbers. A whole number at
# least 1 and at most 5000.
units: 12

# Your guess at a poorer process's mean life (θ2). A number at least 1e-30 and at most 1e+30.
expected_life: 1000.0

# --------------------------------------------------------------------------------------------------
# Your test's log, if it has been run, and the report's labels.
# --------------------------------------------------------------------------------------------------

# Test log (text or workbook), relative to this file. Text, or empty.
data: relays.csv

# The unit of all times, for labels. Text.
time_unit: hours

# The report's heading; empty for the notebook's own. Text, or empty.
title: 'Which of three sources makes the longest-lived relay? (made-up data)'

# Lines for the summary, shown as typed. For example, {Product: Pump P-3, Customer: Acme}. A
# mapping, or empty.
about:

# --------------------------------------------------------------------------------------------------
# Optional.
# --------------------------------------------------------------------------------------------------

# Processes to compare (k). A whole number at least 2 and at most 10.
processes: 3

# Period in which no unit can fail, before that life (g). A number at least 0 and at most 1e+30.
guarantee: 0.0

# True ratio at which to compare the procedures (α), or inf; empty for ratio. A number at least 1,
# or empty.
true_ratio:

# Each process's true mean life (θ), instead of true_ratio and expected_life. A list, each entry a
# number at least 1e-30 and at most 1e+30, or empty.
true_lives:

# The procedure that you run: the paper's R3, R2 or R1. One of sequential, replacement, no
# replacement.
procedure: sequential

# The processes' names in the log; needed only if one has no row yet. A list, each entry text, or
# empty.
names:

# Add the paper's tables, compared with print. True or false.
reproduce: false

# Seed of every simulation. A whole number at least 0.
seed: 1

# Keys whose values are your own, although they equal the paper's. A list, each entry text, or
# empty.
confirmed: [expected_life, procedure]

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
