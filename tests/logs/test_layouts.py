"""Layouts of timed logs, as statistics programs and benches write them. Expected values are worked from the rows."""

import datetime

import pytest

from relcore.common.errors import InputError
from relcore.logs import LifeData, StationLog, read_demonstration_data, read_failure_log, read_life_data

LATE = LifeData(entry=[800, 0, 1000], time=[900, 450, 1200], failed=[1, 1, 0])
JOINED = LifeData(time=[520, 310, 600], failed=[1, 1, 0])
BETWEEN = LifeData(time=[0, 250, 250, 1000], latest=[250, 500, 500, 1000], failed=[1, 1, 1, 0])
DATED = LifeData(time=[240, 720, 108], failed=[1, 0, 1])
PLAIN = LifeData(time=[120, 340, 340, 500], failed=[1, 1, 1, 0])
CLOCK = StationLog(station=["1"] * 3, time=[40, 95, 130], failed=[1, 1, 1])


def undoubted(record):
    assert [check.status for check in record.checks] == ["ok"], record.checks
    return record


@pytest.mark.parametrize(
    "header",
    [
        "entry,time",
        "entry,duration",
        "Entry age (h),Age (h)",
        "Age at entry,Age at exit",
        "entry_time,exit_time",
        "tstart,tstop",
        "time1,time2",
        "Start time,End time",
        "Start,Stop",
        "From,To",
        "Hours at start,Hours at end",
        "Hours (start),Hours (end)",
        "Hours in,Hours out",
        "Initial hours,Final hours",
        "Prior hours,Total hours",
        "Starting cycles,Cycles",
        "Left truncation time,Failure time",
        "Truncation,Time",
        "Delayed entry,Time",
        "Entered test at (h),Left test at (h)",
        "Odometer at start,Odometer",
        "Start mileage,End mileage",
        "Age at start of test,Age at end of test",
        "Hours before test,Hours",
        "Hours at installation,Hours at removal",
        "Age when first observed,Age",
        "Stunden bei Beginn,Stunden",
        "Heures au début,Heures",
    ],
)
@pytest.mark.parametrize("reader", [read_life_data, read_demonstration_data])
def test_late_entry(text, reader, header):
    assert undoubted(reader(text(f"{header},Status\n800,900,F\n0,450,F\n1000,1200,S"))) == LATE


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Age at entry,Hours on test,Status\n800,100,F\n0,450,F\n1000,200,S", {}),
        ("Prior hours,Hours run,Status\n800,100,F\n0,450,F\n1000,200,S", {}),
        ("Start age,End age,Duration,Status\n800,900,100,F\n0,450,450,F\n1000,1200,200,S", {}),
        ("W,T,E\n800,900,1\n0,450,1\n1000,1200,0", {"columns": {"entry": "W"}}),
        ("a,b,Status\n800,100,F\n0,450,F\n1000,200,S", {"columns": {"entry": "a", "duration": "b"}}),
        ("Entry,Failure time,Suspension time\n800,900,\n0,450,\n1000,,1200", {}),
    ],
)
def test_late_entry_in_other_layouts(text, content, options):
    assert undoubted(read_life_data(text(content), **options)) == LATE


@pytest.mark.parametrize("header", ["id,start,stop", "Serial no,From (h),To (h)", "pump,tstart,tstop"])
def test_the_rows_of_one_unit_are_joined(text, header):
    rows = "3,150,600,0\n1,0,200,0\n2,0,310,1\n1,200,520,1\n3,0,150,0"
    assert undoubted(read_life_data(text(f"{header},event\n{rows}"))) == JOINED


def test_a_pause_is_no_time_on_test(text):
    data = read_life_data(text("id,start,stop,event\nA,0,200,0\nA,300,520,1\nA,520,600,0"))
    assert (data.total_time, data.failed.sum()) == (500, 1)
    assert "3 rows are the history of 1 unit" in str(data)


@pytest.mark.parametrize(
    "content",
    [
        "Start,End,Frequency\n*,250,1\n250,500,2\n1000,*,1",
        "Start Time,End Time,Count\n.,250,1\n250,500,2\n1000,.,1",
        "lower_bound,upper_bound\n0,250\n250,500\n250,500\n1000,inf",
        "Min time,Max time,Censor,Count\n,250,L,1\n250,500,I,2\n1000,,R,1",
        "Failed after,Failed before,Qty\n0,250,1\n250,500,2\n1000,,1",
        "left,right\nNA,250\n250,500\n250,500\n1000,NA",
        "lower,upper,event,count\n0,250,Left,1\n250,500,Interval,2\n1000,1000,Right,1",
        "Hours L,Hours U,Status,Count\n250,250,left censored,1\n250,500,interval,2\n1000,,censored,1",
        "Number in State,Last Inspected,State F or S,State End Time\n1,0,F,250\n2,250,F,500\n1,500,S,1000",
        "Last good (h),Found failed (h),Qty\n,250,1\n250,500,2\n1000,,1",
        "Last seen working,Time,Status,Qty\n,250,F,1\n250,500,F,2\n,1000,S,1",
        "Previous inspection,Inspection,Status,Qty\n0,250,F,1\n250,500,F,2\n500,1000,S,1",
        "From,To,Status,Qty\n0,250,F,1\n250,500,F,2\n1000,1000,S,1",
        "Interval start,Interval end,Status,Qty\n0,250,F,1\n250,500,F,2\n500,1000,S,1",
        "From,To,Failures,Suspensions\n0,250,1,0\n250,500,2,0\n500,1000,0,1",
        "Inspection (h),Failed,Survivors\n250,1,3\n500,2,1\n1000,0,1",
        "Readout (h),Cumulative failures,Removed\n250,1,\n500,3,\n1000,3,1",
        "Inspection time,Status,Count\n250,F,1\n500,F,2\n1000,S,1",
        "Unit,Inspected at (h),Result\nA,250,fail\n"
        "B,250,ok\nC,250,ok\nD,250,ok\nB,500,fail\nC,500,fail\nD,1000,ok",
    ],
)
def test_failures_between_inspections(text, content):
    assert undoubted(read_life_data(text(content))) == BETWEEN


def test_failures_before_the_only_inspection(text):
    data = read_life_data(text("hours,event,count\n400,Right,3\n1000,Left,2\n1000,Right,1"))
    assert (data.total_time, data.latest.sum()) == (2200, 4200)
    assert "between 2,200 and 4,200 h" in str(data)


def test_a_failure_log_keeps_intervals(text):
    log = read_failure_log(text("Supplier,Last inspection,Time,Status\nA,10,20,F\nB,20,20,S"))
    assert (log.time.tolist(), log.latest.tolist(), log.unfailed_time.tolist()) == ([10], [20], [20])


@pytest.mark.parametrize(
    "header",
    [
        "Start,End",
        "Installed,Date",
        "In-service date,Failure or censoring date",
        "Start date,End date",
        "Date in,Date out",
        "In service,Last seen",
        "Install date,Failure date",
        "Commissioned,Retired",
        "Put on test,Taken off test",
        "Started at,Stopped at",
        "Start time,Failure time",
    ],
)
def test_headers_of_dates(text, header):
    rows = "2025-03-01,2025-03-11,F\n2025-03-01,2025-03-31,S\n2025-03-16T20:00,2025-03-21 08:00:00,F"
    data = undoubted(read_life_data(text(f"{header},Status\n{rows}")))
    assert (data, data.unit) == (DATED, "h")


@pytest.mark.parametrize(
    "form",
    [
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d.%m.%Y %H:%M:%S",
        "%d-%b-%y %H:%M",
        "%B %d, %Y %H:%M",
        "%d%b%Y:%H:%M:%S",
        "%Y/%m/%d %H:%M",
        "%Y-%m-%dT%H:%M:%S+02:00",
        "%m/%d/%y %H:%M",
        None,
    ],
)
def test_forms_of_dates(form):
    starts = [datetime.datetime(2025, 3, day, hour) for day, hour in ((1, 8), (1, 0), (16, 20))]
    ends = [start + datetime.timedelta(hours=h) for start, h in zip(starts, (240, 720, 108), strict=True)]
    start, end = ([x.strftime(form) if form else x for x in column] for column in (starts, ends))
    assert read_life_data({"Start": start, "End": end, "Failed": [1, 0, 1]}) == DATED


def test_an_open_day_and_month_needs_the_setting(text):
    path = text("Start,End,Status\n01/02/2025,03/04/2025,F")
    with pytest.raises(InputError, match=r"(?s)row 2.*ambiguous.*dates: day first"):
        read_life_data(path)
    assert read_life_data(path, dates="day first").total_time == 61 * 24
    assert read_life_data(path, dates="month first").total_time == 61 * 24
    assert (
        read_life_data(text("Start,End,Status\n01/02/2025,02/02/2025,F"), dates="day first").total_time == 24
    )


@pytest.mark.parametrize(
    "content",
    [
        "Installed,Failure date,Last seen\n2025-03-01,2025-03-11,\n2025-03-01,,2025-03-31\n"
        "2025-03-16 20:00,2025-03-21 08:00,",
        "Start date,Start time,End date,End time,Status\n2025-03-01,08:00,2025-03-11,08:00,F\n"
        "2025-03-01,08:00,2025-03-31,08:00,S\n2025-03-16,20:00,2025-03-21,08:00,F",
        "Serial,Start,End,Status\nA,2025-03-01,2025-03-05,S\nA,2025-04-01,2025-04-07,F\n"
        "B,2025-03-01,2025-03-31,S\nC,2025-03-16 20:00,2025-03-21 08:00,F",
        "Start,End,Hours,Status\n2025-01-01,2025-05-01,240,F\n2025-01-01,2025-06-01,720,S\n2025-01-01,2025-02-01,108,F",
    ],
)
def test_other_layouts_of_dates(text, content):
    assert undoubted(read_life_data(text(content))) == DATED


@pytest.mark.parametrize(
    "content",
    [
        "failures,right censored\n120,500\n340,\n340,",
        "Suspensions;Failures\n500;340\n;120\n;340",
        "Failure times (h),Suspension times (h)\n120,500\n340,NA\n340,NA",
        "Time to failure,Censored\n120,500\n340,\n340,",
        "Failed,Survived\n120,\n340,\n340,\n,500",
        "Failure time,Qty,Suspension time,Qty\n120,1,500,1\n340,2,,",
        "failures,number of failures,right censored,number of right censored\n120,1,500,1\n340,2,,",
        "N,Failures,,N,Suspensions\n1,120,,1,500\n2,340,,,",
        "Failures,Count,Suspensions\n120,1,500\n340,2,",
        "Failure hours,Censored hours,Count\n120,,1\n340,,2\n,500,1",
        "Hours,Failures,Suspensions\n120,1,0\n340,2,0\n500,0,1",
        "Hours,Number failed,Number censored\n120,1,\n340,2,\n500,,1",
        "Hours,Failed,Censored\n120,1,0\n340,2,0\n500,0,1",
        "Time,Whatever,Qty\n120,F,1\n340,F,2\n500,S,1",
        "Time,Disposition,Qty\n120,failed,1\n340,failed,2\n500,still running,1",
        "Hours,Censor,Freq\n120,F,1\n340,F,2\n500,C,1",
        "Hours,Censoring indicator,Count\n120,Exact,1\n340,Exact,2\n500,Right,1",
        "T,E\n120,1\n340,1\n340,1\n500,0",
        "duration,observed\n120,True\n340,True\n340,True\n500,False",
        "Hours,Status,Cumulative count\n120,F,1\n340,F,3\n500,S,4",
        *(
            f"{unit},Status,Qty\n120,F,1\n340,F,2\n500,S,1"
            for unit in ("hr", "Stunden", "kcycles", "[min]", "Day")
        ),
        "Thousands of cycles,Status,Qty\n120,F,1\n340,F,2\n500,S,1",
        "Hours Event Count\n120 Failed 1\n340 Failed 2\n500 Censored 1",
        "Bench 4\n\n  Time (h)   Status          Qty\n  --------   ------          ---\n"
        "     120     failed            1\n"
        "     340     failed            2\n     500     still running     1",
        "# time status count\n120.0 F 1\n3.4e2  F 2\n 500 S 1",
        '"time" "status"\n"1" 120 "F"\n"2" 340 "F"\n"3" 340 "F"\n"4" 500 "S"',
        "   time status\n0   120      F\n1   340      F\n2   340      F\n3   500      S",
        "Hours  Status  Qty  Note\n120 F 1 seal leak\n340 F 2\n500 S 1 ok",
        "Time (h) Status Qty Remark\n120 F 1 seal leak\n340 F 2\n500 S 1 ok",
        "Hours  Note       Status  Qty\n120    seal leak  F       1\n340               F       2\n"
        "500               S       1",
        "Hours\t\tStatus\tQty\n120\t\tF\t1\n340\tF\t\t2\n500\t\t\tS\t1",
        "Hours\t\tStatus\tQty\tNote\n120\t\tF\t1\tx\n340.0000\tF\t2\n500\t\tS\t1",
        "Hours Status Qty\n120 F\t1\n340\tF 2\n500 S 1",
        "Time to failure  Category  Qty\n120  F  1\n340  F  2\n500  C  1",
        "Hours in service\tCategory\tQty\n120\tF\t1\n340\tF\t2\n500\tC\t1",
        "Failed at,Censored\n120,0\n340,0\n340,0\n500,1",
        "Failures  Suspensions\n120       500\n340\n340",
    ],
)
def test_ordinary_layouts(text, content):
    assert undoubted(read_life_data(text(content))) == PLAIN


def test_a_users_own_words(text):
    path = text("Stunden;Befund;Qty\n120;Ausfall;1\n340;Leck;2\n500;intakt;1")
    assert undoubted(read_life_data(path, failed_words=["ausfall", "Leck"])) == PLAIN
    (check,) = read_life_data(path, failed_words="Ausfall").checks
    assert check.status == "doubt"
    assert "'Leck', 'intakt'" in check.text
    assert read_life_data({"time": [120, 340, 340, 500], "status": [2, 2, 2, 1]}, failed_words=[2]) == PLAIN


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Cumulative hours\n40\n95\n130", {}),
        ("Failure #,Time (cumulative)\n1,40\n2,95\n3,130", {}),
        ("Failure,Cumulative hours\n1,40\n2,95\n3,130", {}),
        ("Failure no, Cumulative Time\n1, 40\n2, 95\n3, 130", {}),
        ("cum_time,Status\n40,F\n95,F\n130,F", {}),
        ("Time between failures,Accumulated test time\n40,40\n55,95\n35,130", {}),
        ("Cum. hours,Cum. failures\n40,1\n95,2\n130,3", {}),
        ("Time\n40\n95\n130", {"cumulative": True}),
    ],
)
def test_one_clock(text, content, options):
    assert undoubted(read_demonstration_data(text(content), **options)) == CLOCK
    assert read_life_data(text(content), **options) == LifeData(time=[40, 55, 35], failed=[1, 1, 1])


@pytest.mark.parametrize(
    "content",
    [
        "Failure no,Time,Status\n1,40,F\n2,95,F\n3,130,F",
        "Elapsed time,Status\n40,F\n95,F\n130,F",
        "Time,Event\n40,failure\n95,failure\n130,end",
        "engine,days,event\n1,40,repair\n1,95,end\n2,130,end",
    ],
)
def test_values_that_suggest_a_clock_are_asked_about(text, content):
    with pytest.raises(InputError, match=r"(?s)cumulative: true.*cumulative: false"):
        read_demonstration_data(text(content))
    assert read_demonstration_data(text(content), cumulative=False).total_time == 265
    assert isinstance(read_demonstration_data(text(content), cumulative=True), StationLog)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Station,Failure time,Suspension time\n1,100,\n1,200,\n1,,300", {}),
        ("Station,Hours,Failures,Suspensions\n1,100,1,0\n1,200,1,0\n1,300,0,1", {}),
        ("Cumulative hours,Failures,Suspensions\n100,1,0\n200,1,0\n300,0,1", {}),
        ("Cumulative failure time,Suspension time\n100,300\n200,", {}),
        ("Failure time,Suspension time\n100,300\n200,", {"cumulative": True}),
    ],
)
def test_lists_and_tallies_that_may_be_on_a_clock_are_asked_about(text, content, options):
    """As lives they make 600 hours on test, and on a clock only 300."""
    with pytest.raises(InputError, match=r"(?s)may be running totals.*(cumulative: false|remove cumulative)"):
        read_demonstration_data(text(content), **options)
    assert read_demonstration_data(text(content), cumulative=False).total_time == 600


@pytest.mark.parametrize(
    "content",
    [
        "Station,Failure time,Suspension time\n1,100,\n2,,250\n3,,250",
        "Cumulative hours,Failures,Suspensions\n100,1,0\n250,0,2",
    ],
)
def test_lists_and_tallies_that_no_clock_could_give_are_lives(text, content):
    assert undoubted(read_demonstration_data(text(content))).total_time == 600


def test_clocks_of_several_systems_and_lives_that_only_sound_cumulative(text):
    log = read_demonstration_data(text("System ID,Cumulative hours,Event\nA,40,F\nA,95,S\nB,130,S"))
    assert undoubted(log) == StationLog(station=["A", "A", "B"], time=[40, 95, 130], failed=[1, 0, 0])
    for content in (
        "Serial,Accumulated hours,Status\nA,340,F\nB,120,F\nC,500,S\nD,340,F",
        "Station,Time between failures,Status\n1,340,F\n1,120,F\n1,500,S\n2,340,F",
    ):
        assert undoubted(read_demonstration_data(text(content))) == PLAIN


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("entry,time,status\n800,100,F", r"row 2.*less than the age.*duration: time"),
        ("entry,time,status\n,100,F\n5,9,F", "row 2, column 'entry': is empty"),
        ("Entry (days),Time (h),status\n1,100,F", "Use one unit"),
        ("From,To,Status,Qty\n0,250,F,1\n250,500,F,2\n0,1000,S,1", "last inspection.*or the age"),
        ("Start,End\n0,250\n100,500", "no column for status.*last_good: Start"),
        ("Last inspection,Time,Status\n300,250,F", "is later than 'Time'"),
        ("Time,Status\n250,interval\n300,right", "needs the interval's start"),
        ("Time,Status\n250,left\n300,failed", "'left' is not a status"),
        ("Time,Status\n250,replaced\n300,failed", "'replaced' is not a status.*failed_words"),
        ("Time,Calibration\n250,OK\n300,OK", "no column for status"),
        ("Start,End,Status\n2025-03-02,2025-03-01,F", "is before the date"),
        ("Start,End,Status\n2025-03-01,2025-03-02,F\n2025-03-02,,S", "row 3.*when it was last seen"),
        ("Start,End,Status\n13/01/2025,01/14/2025,F", "has the month first, but other dates"),
        ("Start,End,Status\n25/03/01,25/03/11,F", "if the year is first"),
        ("Start,End,Status\n2025-02-30,2025-03-01,F", "is not a date"),
        ("Start,End,Status\n08:00,14:30,F", "is not a date"),
        ("Start,End,Status\n2025-03-01T08:00Z,2025-03-02,F", "no time zone"),
        ("Start date,End date,Status\n45717,45727,F", "plain number, under the header of a date"),
        ("Installed,Removed,Status\n45717.5,45727,F", "may be a date, shown as a number"),
        ("Failure time,Removed\n120,0\n340,3", "may hold times, or else counts"),
        ("Serial,Failure time,Censoring time\nA,120,500\nB,,500", "beside a failure of the same unit"),
        ("Hours,Failed,Survived\n100,2,30\n200,3,40", "the same units again, or each row's own"),
        ("Hours Status Qty\n120 F 1\n3400 still running 2", "row 3: has 4 values under 3 headers"),
        ("Hours Status\n1 200 F\n13 400 S", "has 3 values under 2 headers"),
        ("Cumulative hours\n40\n95\n30\n70", "may be running totals"),
        ("Failure time,Cumulative count,Suspension time\n100,1,500\n200,2,", "cannot be running totals"),
    ],
)
def test_refusals(text, content, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        read_life_data(text(content))


def test_processes_cannot_enter_late(text):
    with pytest.raises(InputError, match=r"(?s)row 3, column 'Entry age'.*late entry"):
        read_failure_log(text("Supplier,Entry age,Age\nA,0,5\nB,2,9"))
