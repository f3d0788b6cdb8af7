"""Made-up logs of each kind, with their right totals, under headers in any language and in any order."""

import datetime

import numpy as np

LANGUAGES = {
    "english": "Hours Status Qty Machine Lower Upper Entry Rejects Parts Temp Down Up failed running opened closed",
    "german": "Lauf Befund Stück Anlage Von Bis Vorlauf Ausfälle Menge Ofen Halt Anlauf defekt heil Anfang Schluss",
    "polish": "Czas Stan Liczba Maszyna Od Do Wiek Usterki Partia Piec Postój Rozruch awaria sprawny początek koniec",
    "symbols": "Y D W K A B Z R M V P Q 1 0 8 9",
}
_MEANINGS = "time status count owner low high entry failures size stress stop restart bad good opens closes"


def _lives(random, n=14):
    life = np.round(random.weibull(1.5, n) * 9000 + 50)
    end = np.sort(life)[-4] - 1
    return np.minimum(life, end), life < end


def _status(failed):
    return np.where(failed, "bad", "good")


def lives(random):
    time, failed = _lives(random)
    return {"time": time, "status": _status(failed)}, failed.sum(), time.sum()


def all_failed(random):
    time = np.round(random.weibull(2, 12) * 500 + 1, 1)
    return {"time": time, "stress": np.repeat([120, 150, 180], 4)}, 12, time.sum()


def counts_and_stress(random):
    time, failed = _lives(random)
    count = np.where(failed, random.integers(1, 3, time.size), random.integers(5, 40, time.size))
    columns = {
        "time": time,
        "status": _status(failed),
        "count": count,
        "stress": random.choice([85, 125], 14),
    }
    return columns, count @ failed, count @ time


def late_entry(random):
    time, failed = _lives(random)
    entry = np.floor(time * random.random(time.size) * (np.arange(time.size) % 3 > 0))
    return {"entry": entry, "time": time, "status": _status(failed)}, failed.sum(), (time - entry).sum()


def inspections(random):
    low, count = np.array([0, 250, 500, 750, 1000]), random.integers(1, 30, 5)
    high = np.minimum(low + 250, 1000)
    columns = {"low": low, "high": high, "status": _status(low < high), "count": count}
    return columns, count[:-1].sum(), count @ low


def lots(random):
    time, size, failures = (
        np.array([500, 1000, 1500, 2000, 3000]),
        random.integers(30, 90, 5),
        np.array([0, 2, 1, 5, 4]),
    )
    size[1] = size[0] + 1
    return {"time": time, "size": size, "failures": failures}, 12, time @ (size - failures)


def exposure(random):
    time, failures = random.integers(10**5, 10**7, 6), np.append(0, random.integers(2, 40, 5))
    return {"time": time, "failures": failures}, failures.sum(), time.sum()


def one_clock(random):
    time = random.integers(5, 400, 12).cumsum()
    return {"time": time, "status": _status(time < time[-1])}, 11, time[-1]


def periods(random):
    time, failures = np.arange(1, 10) * 160, random.permutation([0, 1, 2, 3, 4, 6, 2, 1, 7])
    return {"time": time, "failures": failures}, 26, 1440


def fleet(random):
    rows, total = [], 0
    for owner in range(5):
        clock = random.integers(20, 900, owner + 1).cumsum()
        rows += [(f"E{owner}", time, "bad" if time < clock[-1] else "good") for time in clock]
        total += clock[-1]
    return dict(zip(("owner", "time", "status"), zip(*rows, strict=True), strict=True)), 10, total


def windows(random):
    rows, total = [], 0
    for owner in range(3):
        clock = random.integers(20, 900, 7).cumsum()
        words = ["opens", "bad", "closes", "opens", "bad", "bad", "closes"]
        rows += [(f"T{owner}", time, word) for time, word in zip(clock, words, strict=True)]
        total += clock[2] - clock[0] + clock[6] - clock[3]
    return dict(zip(("owner", "time", "status"), zip(*rows, strict=True), strict=True)), 9, total


def outages(random):
    hours = np.column_stack([random.integers(200, 900, 6), random.integers(1, 12, 6)])
    moments = [datetime.datetime(2031, 1, 1) + datetime.timedelta(hours=int(h)) for h in hours.cumsum()]
    return {"stop": moments[::2], "restart": moments[1::2]}, 5, hours[1:, 0].sum()


KINDS = (
    *(lives, all_failed, counts_and_stress, late_entry, inspections, lots),
    *(exposure, one_clock, periods, fleet, windows, outages),
)


def made_up(kind, language, seed):
    """A log's text, its failures and its total time."""
    random = np.random.default_rng(seed)
    columns, failures, total = kind(random)
    words = dict(zip(_MEANINGS.split(), LANGUAGES[language].split(), strict=True))
    order = list(random.permutation(list(columns))) if seed % 2 else list(columns)
    rows = [order, *zip(*(columns[name] for name in order), strict=True)]
    separator = ["\t", ",", "   "][seed % 3]
    lines = [separator.join(words.get(str(cell), str(cell)) for cell in row) for row in rows]
    notes = ["Bench 7, life test", "Hours to failure of 14 seals", ""] if seed % 4 > 1 else []
    return "\n".join(notes + lines), failures, total
