# What life does it have, and how sure is that?
# Run this file with: relcore run FILE
notebook: life

# --------------------------------------------------------------------------------------------------
# The essentials.
# --------------------------------------------------------------------------------------------------

# Test log (text or workbook), relative to this file. Text, or empty.
data: valve_life.csv

# For a plan: the guessed age in use by which 63% fail; for the lognormal, half. A number at least
# 1e-09 and at most 1e+15, or empty.
scale:

# The Weibull shape: with scale, a plan's guess; without, a known one, for a log too thin to fit. A
# number at least 0.1 and at most 20, or empty.
shape:

# For a plan: the factor within which the life is to be known, such as 1.5. A number at least 1.001
# and at most 100, or empty.
precision:

# For a plan: the units that you have; the precision is then found. A whole number at least 3 and at
# most 1000000, or empty.
units:

# For a plan: how long the test can run; empty for until all units fail. A number at least 1e-09 and
# at most 1e+15, or empty.
test_time:

# --------------------------------------------------------------------------------------------------
# Your test's log, if it has been run, and the report's labels.
# --------------------------------------------------------------------------------------------------

# The unit of all times, for labels. Text.
time_unit: cycles

# The report's heading; empty for the notebook's own. Text, or empty.
title: 'What is the B10 life of our valve? (made-up data)'

# Lines for the summary, shown as typed. For example, {Product: Pump P-3, Customer: Acme}. A
# mapping, or empty.
about:

# --------------------------------------------------------------------------------------------------
# Optional.
# --------------------------------------------------------------------------------------------------

# If you know it; empty assumes the Weibull, and tries the lognormal against it. One of weibull,
# lognormal, or empty.
distribution:

# The life to report is the age with this reliability; empty for 0.9, the B10 life. A number at
# least 0.001 and at most 0.999999999, or empty.
reliability: 0.9

# Also report the reliability at this age. With reliability given, the two are a requirement. A
# number at least 1e-09 and at most 1e+15, or empty.
mission_time: 50000.0

# Of each one-sided bound; but two-sided for a plan's precision and a ratio of lives. A number above
# 0.5 and at most 0.9999.
confidence: 0.9

# The log's column that names the groups to compare. Text, or empty.
groups:

# For one or two columns, the law (arrhenius, inverse power or exponential) and the value in use. A
# plan adds highest, and a guess of activation_energy, exponent or coefficient. For example,
# {Celsius: {model: arrhenius, use: 55}}. A mapping, or empty.
stress:

# For a lognormal plan, in place of shape: the guessed spread of the log of life. A number at least
# 0.05 and at most 10, or empty.
sigma:

# For an accelerated plan: the number of stress levels; empty for 3. A whole number at least 2 and
# at most 5, or empty.
levels:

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
