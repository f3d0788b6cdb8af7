"""The words that headers are known by. A phrase is matched whole, in lower case and without punctuation."""

import re


def _names(text: str) -> frozenset[str]:
    return frozenset(name.strip() for name in text.split(",") if name.strip())


def words(pattern: str) -> re.Pattern[str]:
    """A pattern that finds any of the words that `pattern` lists between commas."""
    return re.compile(rf"\b(?:{'|'.join(sorted(_names(pattern)))})\b")


ONE_IS_FAILED = _names(
    "failed, failure, fail, event, event observed, failure observed, dead, broken, e, observed, fustat, died, death"
)
ONE_IS_CENSORED = _names(
    "censored, right censored, suspended, suspension, survived, running, still running, not failed"
)
_STATUS = _names(
    "status, state, result, outcome, censor, censoring, cens, f s, s f, f or s, state f or s, failure status, "
    "status code, unit status, test status, test result, event type, failed censored, failed suspended, pass fail"
)
_COUNTS = "number of {0}, number {0}, no of {0}, n {0}, {0}"
ROLES = {
    "status": (
        (ONE_IS_FAILED | ONE_IS_CENSORED | _STATUS) - {"e", "observed", "fustat", "died", "death"},
        (),
        (),
        (),
    ),
    "count": (
        _names("count, counts, quantity, qty, number of units, no of units, unit count, number in state"),
        (),
        _names("number of events, number of observations, number of items, number in group, event count"),
        _names(
            "n, number, num, freq, frequency, weight, weights, units, n units, items, pieces, pcs, amount, "
            "failures, failure count, anzahl"
        ),
    ),
    "process": (
        _names("process"),
        _names(
            "population, supplier, vendor, manufacturer, design, group, product, variant, line, lot, batch"
        ),
        (),
        (),
    ),
    "station": (
        _names("station, test station"),
        (),
        (),
        _names(
            "socket, position, slot, stand, test stand, rig, test rig, bench, test bench, channel, fixture"
        ),
    ),
    "stage": (
        _names("stage, test stage"),
        _names("phase, test phase, build, round, step, version"),
        _names("iteration, configuration, revision, development stage, design stage"),
        (),
    ),
    "trials": (
        _names(_COUNTS.format("trials")),
        _names("tests, tested, units tested, number tested, number of tests, attempts, sample size, n"),
        _names("no of tests, launches, firings, shots"),
        (),
    ),
    "successes": (
        _names(_COUNTS.format("successes")),
        _names("success, successful, passed, passes, pass, number passed"),
        (),
        (),
    ),
    "failures": (
        _names(_COUNTS.format("failures")),
        _names("failure, failed, fails, fail, number failed"),
        (),
        (),
    ),
}
"""For each role, the whole headers that give it: surely, likely, for want of better, and possibly."""
COUNTING = re.compile(
    r"(number|no of|num|n|qty|quantity|count) .*|.* (qty|quantity)|(sample|item|part) count"
)

# A header is about time if it is made of nothing but units and the following words.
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
RARE_FILLERS = _names(
    "total, date, datetime, timestamp, the, when, since, between, until, after, before, last, first, seen, "
    "known, bound, limit, endpoint, interval, reading, meter, failures, system, study, observation, flight, "
    "censored, censor, suspended, suspensions, survivors, put, into, placed, number, x, thousand, thousands, "
    "hundred, hundreds, million, millions, 100, 1000, 1000000, delayed, late, power, year, day, engine, taken, "
    "bei, am, au, de, la, al"
)
_INSPECTION = r"inspect\w*, check\w*, readouts?, read point, visit"
INSPECTION = words(_INSPECTION + ", found, detected, discovered")
LAST_GOOD = words(
    r"lower, left(?! trunc| test| study), l, lo, low, lb, xl, earliest, ^minimum, failed after, good, "
    r"ok, working, alive, passed, "
    r"(?:last|previous|prior|prev) (?:" + _INSPECTION.replace(", ", "|") + ")"
)
AGED = words(
    r"entry, enter\w*, (?:left )?trunc\w*, prior, previous, prev, initial, already, before test, pre, eintritt\w*, "
    r"first (?:observed|seen), pre ?test, existing, received, incoming, arrival, enrol\w*"
)
START = words(
    r"start\w*, begin\w*, tstart, from, install\w*, commission\w*, deployed, fitted, time1, t0, t1, anfang, "
    r"début, inicio, einbau\w*, ^(?:date |time |hours |age |power )?(?:in|on)$, ^(?:date )?in service(?: date)?$, "
    r"(?:put|placed|date) (?:in|into|on) (?:service|test)"
)
END = words(
    r"end\w*, stop\w*, tstop, exit, final, finish\w*, remov\w*, retired, last seen, last observ\w*, time2, t2, "
    r"upper, right, r, u, hi, high, ub, xr, latest, ^max(?:imum)?, first failed, failed before, "
    r"left (?:test|study), returned, out, off, ^to, to$, current, now, ende, fin, ausbau\w*, "
    r"(?:fail\w*|event|status|censor\w*) date, ^date$, date (?:of )?fail\w*, ^failed(?: on)?$"
)
PLAIN_BOUND = words(r"entry, enter\w*, trunc\w*, t?start\w*, begin\w*, ^from$, last \w+, inspect\w*, lower")
"""Words that make a bound beside any time. Others, such as Initial or L, need a word for time, or an end."""
ON_TEST = words("on test, in test, test duration, exposure")
SPAN = words("duration, run, runtime, elapsed, test, life, lifetime, ttf, to failure, dauer, laufzeit")
BETWEEN = words("between, tbf, interarrival, since last")
CLOCK = words("clock, elapsed, total, since start, from start")
CUMULATIVE = words(
    r"cum, cumul\w*, accum\w*, acumul\w*, kum, kumul\w*, running (?:total|sum)s?(?: of)?, (?:total )?to date, "
    r"(?:total )?so far, running(?= (?:trials|tests|failures|successes))"
)
UNFAILED = words(
    r"susp\w*, censor(?:ed|ings?)?, surviv(?:ors?|ed|ing), unfailed, not failed, non failures?, still running, "
    r"^running$, withdraw\w*, remov(?:ed|als), runouts?, run outs?, last seen, remaining(?: units)?$"
)
STILL_THERE = words(r"surviv\w*, running, unfailed, not failed, remaining")
FAILING = words("fail, fails, failed, failures?, ttf, deaths")

TOPICS = {
    "remark": words(
        r"remarks?, notes?, comments?, memo, bemerkung\w*, kommentar\w*, notiz\w*, remarques?, commentaires?, "
        r"observaci\w*, comentarios?, notas?, ^observations?$, ^description$, ^details?$, action"
    ),
    "mode": words(
        r"modes?, causes?, mechanism, reason, fault, defect, symptom, \w*ursache, causa, "
        r"fail\w* (?:code|type|class|category|location), type of failure"
    ),
    "stress": words(
        r"temp, temperatur\w*, température, celsius, centigrade, kelvin, fahrenheit, deg\w*, °\w*, ambient, "
        r"volt\w*, [km]?v, v[ad]c, amps?, amperes?, ma, current, load, stress\w*, humid\w*, rh, pressure, psi, "
        r"bar, [mk]pa, ksi, kn, rpm, speed, torque, force, vibration, grms, k?hz, power, k?watts?, strain, duty, "
        r"amplitude, level, step, stage, phase, condition, spannung, stufe, tension, tensión, voltaje, carga"
    ),
    "group": words(
        r"part, component, subsystem, assembly, model, type, material, subset, site, plant, process, population, "
        r"supplier, vendor, manufacturer, design, group, product, variant, line, lot, batch, version, revision, "
        r"chamber, oven, bauteil, charge, lieferant, hersteller, composant, componente, lote"
    ),
    "derived": words(
        r"percent\w*, %, rate, ratio, rank, reliability, unreliability, probability, fraction, cdf, mtbf, mttf, "
        r"cost, price, at risk, ^(?:date|day|week|month|year|timestamp)$"
    ),
    "person": words(
        r"operator, technician, tech, tester, inspector, engineer, by, initials, signature, signed, author, "
        r"user, prüfer, opérateur, operador"
    ),
    "row": words(
        r"^(?:failure|event|row|record|entry|obs|fail) (?:no|nr|number|id|index)$, ^(?:row|rownames|index|obs)$, "
        r"^(?:no|nr|number)$, ^unnamed 0$, ticket, work order, report"
    ),
    "serial": words(
        r"serial\w*, serien\w*, série, serie, sn, s n, id, uid, barcode, tag, asset, dut, uut, "
        r"^(?:unit|item|sample|specimen|device|subject|system|machine|name)(?: no| nr| number| name)?$"
    ),
}
"""What a column that has no role is about. The first that fits holds."""
EVENT_NUMBER = words(r"^(?:failure|event|fail)(?: no| nr| number| index)?$")
