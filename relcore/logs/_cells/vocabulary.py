"""Headers are known by these words. A phrase is matched whole, in lower case and without punctuation."""

import re

NAMED, LIKELY, FALLBACK, POSSIBLE = 4, 3, 2, 1
"""This says how surely a header gives a role. A possible column is never used unasked, but may stop the reading."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


def _words(pattern: str) -> re.Pattern[str]:
    """Compile a pattern that finds any of the words that `pattern` lists between commas."""
    return re.compile(rf"\b(?:{'|'.join(sorted(_names(pattern)))})\b")


_FAILED = _names("failed, failure, fail, event, event observed, failure observed, dead, broken")
ONE_IS_FAILED = _FAILED | _names("e, observed, fustat, died, death")
ONE_IS_CENSORED = _names(
    "censored, right censored, suspended, suspension, survived, running, still running, not failed"
)
_STATUS = _names(
    "status, state, result, outcome, censor, censoring, cens, f s, s f, f or s, state f or s, failure status, "
    "status code, unit status, test status, test result, event type, failed censored, failed suspended, pass fail"
)
_SOURCES = "population, supplier, vendor, manufacturer, design, group, product, variant, line, lot, batch"
_COUNTS = "number of {0}, number {0}, no of {0}, n {0}, {0}"
ROLES = {
    "status": {NAMED: _FAILED | ONE_IS_CENSORED | _STATUS},
    "count": {
        NAMED: _names(
            "count, counts, quantity, qty, number of units, no of units, unit count, number in state"
        ),
        FALLBACK: _names(
            "number of events, number of observations, number of items, number in group, event count"
        ),
        POSSIBLE: _names(
            "n, number, num, freq, frequency, weight, weights, units, n units, items, pieces, pcs, amount, "
            "failures, failure count, anzahl"
        ),
    },
    "process": {
        NAMED: _names("process"),
        LIKELY: _names(_SOURCES),
    },
    "station": {
        NAMED: _names("station, test station"),
        POSSIBLE: _names(
            "socket, position, slot, stand, test stand, rig, test rig, bench, test bench, channel, fixture"
        ),
    },
    "stage": {
        NAMED: _names("stage, test stage"),
        LIKELY: _names("phase, test phase, build, round, step, version"),
        FALLBACK: _names("iteration, configuration, revision, development stage, design stage"),
    },
    "trials": {
        NAMED: _names(_COUNTS.format("trials")),
        LIKELY: _names(
            "tests, tested, units tested, number tested, number of tests, attempts, sample size, n"
        ),
        FALLBACK: _names("no of tests, launches, firings, shots"),
    },
    "successes": {
        NAMED: _names(_COUNTS.format("successes")),
        LIKELY: _names("success, successful, passed, passes, pass, number passed"),
    },
    "failures": {
        NAMED: _names(_COUNTS.format("failures")),
        LIKELY: _names("failure, failed, fails, fail, number failed"),
    },
}
"""Each role that is no time has the whole headers that give it."""
COUNTING = re.compile(
    r"(number|no of|num|n|qty|quantity|count) .*|.* (qty|quantity)|(sample|item|part) count"
)
"""These are other headers that possibly give a count."""
LOT_SIZE = _words(
    r"^(?:sample|lot|batch|group) size$, ^samples?$, ^ss$, ^(?:devices|parts|duts|specimens)$, "
    r"^(?:(?:number|no|n|qty|units|parts|devices) )?(?:tested|inspected|on test|at risk)$"
)
"""Beside a count of failures, these give the units among which they were found."""
EXPOSURE = _words(
    r"^(?:total )?(?:device|drive|component|fleet|socket) (?:hours|days|years|cycles|miles|km)$"
)
"""This is the time of many units together."""
TOTAL = _words("total, sum, combined, aggregate, overall, gesamt\\w*")
"""These words may mean an `EXPOSURE`."""
STATUS_HINT = _words(r"cens\w*, status, ^e$, ^observed$, fustat, ^died$, ^death$")
"""These are headers that give the status only if the values agree."""
PLAINLY_UNFAILED = _words(r"censor\w*, susp\w*, running, surviv\w*, unfailed, not failed, no failure")
"""These are cells that can only be a status, as "OK" need not be."""

# A header is about time if it is made of nothing but units and the following words. With a rare one among them,
# it is the time only for want of a better.
TIME = _names("time, times, life, lives, lifetime, lifetimes, age, duration, runtime, ttf, clock, elapsed")
PLAIN_UNITS = _names(
    "h, hrs, hours, minutes, seconds, days, weeks, months, years, cycles, revolutions, km, miles"
)
FILLERS = _names(
    "to, of, at, on, in, or, failure, fail, failed, event, test, run, running, operating, service, unit, "
    "observed, survival, censoring, suspension, state, end"
)
RARE_TIME = _names(
    "tbf, futime, exposure, mileage, odometer, distance, usage, operations, actuations, landings, interarrival, "
    "zeit, dauer, laufzeit, lebensdauer, betriebsstunden, lastwechsel, temps, durée, tiempo, duración"
)
NO_CLOCK = _words("mileage, odometer, distance, operations, actuations, landings, lastwechsel")
"""These name no unit, but surely do not count hours."""
RARE_FILLERS = _names(
    "total, date, datetime, timestamp, the, when, since, between, until, after, before, last, first, seen, "
    "known, bound, limit, endpoint, interval, reading, meter, failures, system, study, observation, flight, "
    "censored, censor, suspended, suspensions, survivors, put, into, placed, number, x, thousand, thousands, "
    "hundred, hundreds, million, millions, 100, 1000, 1000000, delayed, late, power, year, day, engine, taken, "
    "bei, am, au, de, la, al, n, nf"
)

# Words that say which of a unit's moments a time is.
_INSPECTION = r"inspect\w*, check\w*, readouts?, read point, visit"
INSPECTION = _words(_INSPECTION + ", found, detected, discovered")
LAST_GOOD = _words(
    r"lower, left(?! trunc| test| study), l, lo, low, lb, xl, earliest, ^minimum, failed after, good, "
    r"ok, working, alive, passed, "
    r"(?:last|previous|prior|prev) (?:" + _INSPECTION.replace(", ", "|") + ")"
)
AGED = _words(
    r"entry, enter\w*, (?:left )?trun\w*, prior, previous, prev, initial, already, before test, pre, eintritt\w*, "
    r"first (?:observed|seen), pre ?test, existing, received, incoming, arrival, enrol\w*"
)
"""This is the age that a unit had on entering the test. A `START` may be that, or the bound of an interval."""
AT_AGE = _words("at, age, odometer, reading")
"""These are words that make a start an age, as in Hours at start."""
START = _words(
    r"start\w*, begin\w*, tstart, from, install\w*, commission\w*, deployed, fitted, time1, t0, t1, anfang, "
    r"début, inicio, einbau\w*, ^(?:date |time |hours |age |power )?(?:in|on)$, ^(?:date )?in service(?: date)?$, "
    r"(?:put|placed|date) (?:in|into|on) (?:service|test)"
)
END = _words(
    r"end\w*, stop\w*, tstop, exit, final, finish\w*, remov\w*, retired, last seen, last observ\w*, time2, t2, "
    r"upper, right, r, u, hi, high, ub, xr, latest, ^max(?:imum)?, first failed, failed before, "
    r"left (?:test|study), returned, out, off, ^to, to$, current, now, ende, fin, ausbau\w*, "
    r"(?:fail\w*|event|status|censor\w*) date, ^date$, date (?:of )?fail\w*, ^failed(?: on)?$"
)
PLAIN_BOUND = _words(r"entry, enter\w*, trun\w*, t?start\w*, begin\w*, ^from$, last \w+, inspect\w*, lower")
"""These are words that make a bound beside any time. Others, such as Initial or L, need a word for time, or an end."""
TRUNCATION = _words(r"trun\w*")
OUTAGE = _words(r"down\w*, outage\w*, repair\w*, restart\w*, restor\w*, stoppage, ttr, mttr")
"""This is a time during which a system stood still."""
HOUR_OF_DAY = _names("hour, time of day, uhrzeit, heure, hora")
INTERVAL = _words("interval")
CALENDAR = _words("date, datetime, timestamp, year")

# Words that say from where a time is counted.
ON_TEST = _words("on test, in test, test duration, exposure")
"""These surely count from the unit's entry. A `SPAN` may do so, or may be its whole age."""
SPAN = _words("duration, run, runtime, elapsed, test, life, lifetime, ttf, to failure, dauer, laufzeit")
BETWEEN = _words("between, tbf, interarrival, since last")
"""These count from the failure before."""
METER = _words(r"\w*meter, hobbs")
LIFE = _words("life, lives, lifetime, ttf, age")
CLOCK = _words("clock, elapsed, total, since start, from start")
"""These may count from the start of the test, as a `CUMULATIVE` time or count surely does."""
CUMULATIVE = _words(
    r"cum, cumul\w*, accum\w*, acumul\w*, kum, kumul\w*, running (?:total|sum)s?(?: of)?, (?:total )?to date, "
    r"(?:total )?so far, running(?= (?:trials|tests|failures|successes))"
)

# Words that say which units a column lists or counts.
UNFAILED = _words(
    r"susp\w*, censor(?:ed|ings?)?, surviv(?:ors?|ed|ing), unfailed, not failed, non failures?, still running, "
    r"^running$, withdraw\w*, remov(?:ed|als), runouts?, run outs?, last seen, remaining(?: units)?$"
)
STILL_THERE = _words(r"surviv\w*, running, unfailed, not failed, remaining")
"""These may count the units still on test, and not those taken off."""
UNFINISHED = _words(
    r"running, susp\w*, censor\w*, withdrawn, in service, operating, pending, aborted, not tested, incomplete"
)
"""These say of a trial only that it has not failed so far."""
SHARE_OF_TIME = _words(r"duty, complete\w*, progress, uptime, utili[sz]ation")
"""Such a share says that not all of the time counts."""
FAILING = _words("fail, fails, failed, failures?, faults, ttf, deaths, rejects?")

TOPICS = {
    "remark": _words(
        r"remarks?, notes?, comments?, memo, bemerkung\w*, kommentar\w*, notiz\w*, remarques?, commentaires?, "
        r"observaci\w*, comentarios?, notas?, ^observations?$, ^description$, ^details?$, action"
    ),
    "mode": _words(
        r"modes?, causes?, mechanism, reason, fault, defect, symptom, \w*ursache, causa, "
        r"fail\w* (?:code|type|class|category|location), type of failure"
    ),
    "stress": _words(
        r"temp, temperatur\w*, température, celsius, centigrade, kelvin, fahrenheit, deg\w*, °\w*, ambient, "
        r"volt\w*, [km]?v, v[ad]c, amps?, amperes?, ma, current, load, stress\w*, humid\w*, rh, pressure, psi, "
        r"bar, [mk]pa, ksi, kn, rpm, speed, torque, force, vibration, grms, k?hz, power, k?watts?, strain, duty, "
        r"amplitude, level, step, stage, phase, condition, spannung, stufe, tension, tensión, voltaje, carga"
    ),
    "group": _words(
        r"part, component, subsystem, assembly, model, type, material, subset, site, plant, process, version, "
        f"{_SOURCES}, revision, chamber, oven, bauteil, charge, lieferant, hersteller, composant, componente, lote"
    ),
    "derived": _words(
        r"percent\w*, %, rate, ratio, rank, reliability, unreliability, probability, fraction, cdf, mtbf, mttf, "
        r"cost, price, at risk, ^(?:date|day|week|month|year|timestamp)$"
    ),
    "person": _words(
        r"operator, technician, tech, tester, inspector, engineer, by, initials, signature, signed, author, "
        r"user, prüfer, opérateur, operador"
    ),
    "row": _words(
        r"^(?:failure|event|row|record|entry|obs|fail) (?:no|nr|number|id|index)$, ^(?:row|rownames|index|obs)$, "
        r"^(?:no|nr|number)$, ^unnamed 0$, ticket, work order, report"
    ),
    "serial": _words(
        r"serial\w*, serien\w*, série, serie, sn, s n, id, uid, barcode, tag, asset, dut, uut, "
        r"^(?:unit|item|sample|specimen|device|subject|system|machine|name)(?: no| nr| number| name)?$"
    ),
}
"""This says what a column that has no role is about. The first that fits holds."""
CHAMBER = _words("chamber, oven")
"""Such a group may also be a condition of the test."""
EVENT_NUMBER = _words(r"^(?:failure|event|fail)(?: no| nr| number| index)?$")
"""This matches a column that numbers the failures, as a log on one clock does."""
