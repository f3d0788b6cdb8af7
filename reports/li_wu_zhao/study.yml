# How reliable is the product now, after several rounds of testing and fixing?
# The method of Li, Wu and Zhao (2002). Run this file with: relcore run FILE
notebook: li_wu_zhao

# --------------------------------------------------------------------------------------------------
# FILL IN: the target, the prior, the number of trials and the number of successes. A report doubts
# any that are left as in the example.
# --------------------------------------------------------------------------------------------------

# Reliability to be shown: the chance that one trial succeeds. A number at least 0.01 and at most
# 0.9999999.
target: 0.92

# What you believe of each stage before its trials, one pair a stage; see prior_form. A list (length
# at least 1 and at most 50), each entry [a number above 0, a number above 0].
prior: [[1.0, 1.0], [4.0, 2.0], [1.0, 2.0], [2.0, 2.0]]

# Trials of each stage (n), 0 if still to come; data replaces them. A list (length at most 50), each
# entry a whole number at least 0 and at most 1000000000, or empty.
trials: [9, 10, 12, 10]

# Successes of each stage (s); data replaces them. A list (length at most 50), each entry a whole
# number at least 0 and at most 1000000000, or empty.
successes: [6, 9, 11, 10]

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

# Probability with which the lower bound must hold (γ). A number at least 0.5 and at most 0.999999.
confidence: 0.9

# With 'beta', a pair is [a, b]: the stage removes a share a/(a + b) of the unreliability, more
# surely if a + b is large. So [1, 1] is not neutral: it expects a fix to halve the failures. With
# 'mean and sd', it is the stage's reliability: [0.8, 0.1]. One of beta, mean and sd.
prior_form: beta

# Multiplies every a and b: below 1 keeps the prior's means but trusts them less. A number at least
# 0.01 and at most 100.
prior_weight: 1.0

# Each stage ends at its first failure, so successes may be left empty. True or false.
until_failure: false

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
