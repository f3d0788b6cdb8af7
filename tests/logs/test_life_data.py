"""Each expected value is the one typed into the test's own file, so comparisons are exact."""

import csv
import io
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from relcore.common.errors import InputError
from relcore.logs import LifeData, read_life_data

EXPECTED = LifeData(time=[80.25, 1200.5, 15000, 15000], failed=[True, True, False, False])
CLEAN = "time,status,count\n80.25,failed,1\n1200.5,failed,1\n15000,censored,2\n"
PROPERTY = settings(
    derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.upper(),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n") + ",,,\r\n",
        CLEAN.replace("\n", "\n  \n"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Pump test, time and status; bench 4\nOperator:,17\n\n" + CLEAN,
        CLEAN + "Total,,4\n",
        'Qty,Note,F/S,Hours run\n2,"two\nlines, 3",S,"15,000"\n1,5" pipe,f,"1,200.5"\n1,,Failed.,8.025e1\n',
        "Time;Status;Count\n80,25;F;1\n1.200,5;F;1\n15\xa0000;still running;2\n",
        "time,failed,count\n(h),-,-\n80.25,TRUE,1\n1200.5,1.0,1\n15000,no,2\n99,1,0\n",
        "time,status,count\n80.25 h,F,1\n１２００.５ h,Ｆ,1\n15000h,S,2\n",
        "N,Time to failure,Censored\n1,15000,1\n2,1200.5,0\n3,15000,1\n4,80.25,0\n",
        "Failure no,time,status,count,Failure code\n1,80.25,F,1,7\n2,1200.5,F,1,9\n,15000,S,2,\n",
    ],
)
def test_same_result_as_from_a_clean_file(text, content):
    assert read_life_data(text(content)) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(text, encoding):
    assert read_life_data(text("Prüfstand – 85 °C\n" + CLEAN, encoding)) == EXPECTED


@PROPERTY
@given(
    rows=st.lists(st.tuples(st.integers(0, 10**9), st.booleans(), st.integers(0, 3)), max_size=12),
    separator=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    grouped=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    order=st.permutations(range(4)),
    notes=st.sampled_from(["", "é", 'a "b", c', "x;y\tz", "one\ntwo"]),
)
def test_any_dialect_gives_back_the_rows_written(
    text, rows, separator, mark, grouped, encoding, order, notes
):
    swap = str.maketrans(".,", ",." if mark == "," else ".,")
    cells = [
        [
            format(time / 100, ",.2f" if grouped else ".2f").translate(swap),
            "F" if failed else "S",
            count,
            notes,
        ]
        for time, failed, count in rows
    ]
    out = io.StringIO()
    table = [["Time (h)", "Status", "Count", "Note"], *cells]
    csv.writer(out, delimiter=separator).writerows([row[i] for i in order] for row in table)
    data = read_life_data(text(out.getvalue(), encoding))
    expected = sorted((time / 100, not failed) for time, failed, count in rows for _ in range(count))
    assert list(zip(data.time, ~data.failed, strict=True)) == expected


@PROPERTY
@given(st.lists(st.tuples(st.integers(0, len(CLEAN)), st.binary(max_size=3)), min_size=1, max_size=4))
def test_a_damaged_file_is_read_or_refused_by_name(text, edits):
    raw = CLEAN.encode()
    for place, junk in edits:
        raw = raw[:place] + junk + raw[place + 1 :]
    try:
        outcome = str(read_life_data(text(raw)))
    except InputError as error:
        outcome = str(error)
    assert "log.csv" in outcome


@pytest.mark.parametrize(
    ("header", "one_means", "one_is_failed"),
    [
        ("failed", None, True),
        ("Event", None, True),
        ("is_failed", "failed", True),
        ("Censored?", None, False),
        ("Suspended (1 = yes)", None, False),
        ("Censored (0 = yes)", None, True),
        ("Status (1 = failed, 0 = still running)", None, True),
        ("Status [0=failed 1=censored]", None, False),
        ("status", "failed", True),
        ("status", "censored", False),
    ],
)
@pytest.mark.parametrize("flags", [(1, 0), (True, False), ("yes", "no"), ("T", "F")])
def test_the_header_or_the_setting_decides_what_one_means(header, one_means, one_is_failed, flags):
    data = read_life_data({"time": [1, 2], header: flags}, one_means=one_means)
    assert data.failed.tolist() == [one_is_failed, not one_is_failed]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,status\n5,1\n6,0", "row 2, column 'status': '1' is ambiguous.*one_means: failed"),
        ("time,censor\n5,1", "one_means"),
        ("time,status\n5,F\n6,0", "row 3.*ambiguous.*failed_words"),
        ("time,Failed (1 = failed; 0 = failed)\n5,1", "one_means"),
        ("time,failed\n5,F\n6,F", "failed or false"),
        ("time,status\n5,C\n6,S", "censored or complete"),
        ("time,failed\n5,1\n6,2", "row 3, column 'failed': '2' is not a status"),
        ("time,status\n5,F\n6,", "row 3, column 'status': is empty"),
        ("time\n5\n6", "no column for status.*status: none"),
        ("Title\n\ntime,status\n5,F\n\n-6,F", "log.csv, row 6, column 'time': '-6' is negative"),
        ("time,status\n,F", "row 2, column 'time': is empty"),
        ("time,status\nnan,F", "'nan' is not a number"),
        ("time,status\n1_0,F", "not a number"),
        ("time,status\n10³,F", "not a number"),
        ("time,status\n500+,F", "not a number"),
        ("time,status\n1e999,F", "beyond the limit"),
        ("time,status\n14:30,F", "date or a clock time"),
        ("time;status\n31.01.2024;F", "date or a clock time"),
        ("time,status\n2024-01-31,F", "date or a clock time"),
        (
            'time,status\n"1,234",F\n900,F',
            "'1,234' is ambiguous.*1234 or 1.234.*decimal: point.*decimal: comma",
        ),
        ("time;status\n1.234;F", "ambiguous.*decimal"),
        ("time;status\n1,5;F\n2.5;F", "row 3.*needs a decimal point, but '1,5' above"),
        ("Time (h),status\n5 min,F", "not in the column's unit"),
        ("time,status\n5,F\n5 min,F", "row 3.*not in the column's unit"),
        ("status,time\nF,12,5", "row 2: has more cells than the header"),
        ("status,time,note\nF,12,5,\nF,13,", "row 2: has more cells than the header"),
        ("Time (h),Cycles,status\n5,6,F", r"could each be the time.*columns: \{time: Time \(h\)\}"),
        ("time,time,status\n5,6,F", "Rename all but one"),
        ("time,failed,censored\n5,1,0", "could each be the status"),
        ("Opened,End time,status\n2,6,F", "no column for time.*entry: Opened"),
        ("time,status,n\n5,F,3\n6,S,1", r"columns: \{count: n\}.*count: none"),
        ("time,status,Number of pumps\n5,F,3", "count: Number of pumps"),
        ("time,status,count\n5,F,1.5", "not a whole number"),
        ("time,status,count\n5,F,", "column 'count': is empty"),
        ("time,status,count\n5,F,1\n6,S,1e12", "row 3.*limit of 1,000,000 units"),
        ("id,time,failed\na,5,1\nb,6,0\nMean,5.5,1", "row 4: 'Mean' looks like a summary"),
        ("id,time,failed\na,5,1\nSubtotal,5,1\nb,6,0", "row 3: 'Subtotal'"),
        ("time,failed\n5,1\n6,0\n8,0\n19,1", "row 5: is the sum of the rows above"),
        ('time,status,note\n5,F,"\n6,F,"\n7,S,', "row 2:.*quotation mark"),
        ('time,status,note\n5,F,"open\n6,F,\n7,S,', "row 2:.*quotation mark"),
        ('time,note,status\n5,",F\n6,",S\n7,,S', "row 2:.*quotation mark"),
        ("5,F\n6,S\ntime,status", "row 2: looks like data, but is above the header"),
        ("time,status\n5,F\n\ntime,status,count\n6,F,2", "row 4"),
        ("time,status\n5,F\nSigned: QA", "row 3.*delete it if it is a note"),
        ("", "is empty"),
    ],
)
def test_refusals(text, content, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        read_life_data(text(content))


@pytest.mark.parametrize(
    ("content", "options", "times"),
    [
        ("time;status\n1,234;F", {"decimal": "comma"}, [1.234]),
        ("time;status\n1,234;F", {"decimal": "point"}, [1234]),
        ("time;status\n1,234;F\n0,125;F", {}, [0.125, 1.234]),
        ("time;status\n1,234;F\n2.5;F", {}, [2.5, 1234]),
        ("time,status\n1.234,F", {}, [1.234]),
        ("Time,Cycles,status\n5,6,F", {"columns": {"time": "cycles"}}, [6]),
        ("Dauer (h),Befund\n5,F", {"columns": {"time": "Dauer", "status": "Befund"}}, [5]),
        ("time\n5\n6", {"columns": {"status": "none"}}, [5, 6]),
        ("time,status,n\n5,F,2", {"columns": {"count": "n"}}, [5, 5]),
        ("time,status,n\n5,F,2", {"columns": {"count": "none"}}, [5]),
        ("Damage,time,status\ntotal,5,F\npartial,6,F", {}, [5, 6]),
        ("time,status\n", {}, []),
    ],
)
def test_what_settles_a_doubt(text, content, options, times):
    assert read_life_data(text(content), **options) == LifeData(time=times, failed=[True] * len(times))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": "dot"}, "decimal must be one of"),
        ({"decimal": "comma"}, "needs a decimal point, but decimal is comma"),
        ({"one_means": "censored"}, "one_means is censored"),
        ({"encoding": "hex"}, "encoding must be"),
        ({"columns": {"hours": "time"}}, "each key of columns must be one of 'time'"),
        ({"columns": {"count": "Qty"}}, "has no column 'Qty'"),
        ({"columns": {"time": "time", "count": "time"}}, "cannot be both"),
        ({"columns": ["time"]}, "columns must be a mapping"),
        ({"sheets": "Log"}, "got 'sheets'"),
    ],
)
def test_wrong_settings(text, options, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        read_life_data(text("time,failed\n5.5,1"), **options)


def test_the_echo_says_what_was_read_and_how(text):
    data = read_life_data(text("<b>,Time (h),Status\na,10,1\nb,20.5,0\nTotal,30.5,1"), one_means="censored")
    assert dict(re.split(r"  +", line.strip()) for line in str(data).splitlines()[1:]) == {
        "Units": "2",
        "Failures": "1",
        "Not failed": "1",
        "Total time": "30.5 h",
        "Longest time": "20.5 h",
        "Read from": "log.csv, rows 2 to 3",
        "Columns": "time: 'Time (h)'; status: 'Status'",
        "Columns not used": "'<b>'",
        "Totals": "row 4, left out",
        "Status": "failed: '0'; not failed: '1' (as the study says)",
    }
    assert "<b>" not in data._repr_html_()
