"""The app in Chromium. One server, from a wheel installed outside the checkout, and one tab serve every test."""

import json
import signal
import subprocess
import sys
import urllib.error
import urllib.request

import psutil
import pytest
from playwright.sync_api import expect

from relcore.app.draft import own_values
from relcore.app.editors import text_of
from relcore.files.bundle import PARAMS, ROOT
from relcore.parameters import model_of, notebooks
from relcore.runner.paramfile import ParameterFile
from tests.browser.lab import app_page, app_server, download, enter, upload

LIVES = "Hours,Status,Count\n1850,F,1\n1900,F,1\n1950,F,1\n1990,F,1\n2000,S,56\n"
PLAN = {
    "prior_life": "50,000",
    "units": "60",
    "end": "2,000",
    "lot_size": "2,000",
    "warranty": "5e3",
    "failure_cost": "300",
}
LOT = PLAN | {"rejection_cost": "200,000", "unit_cost": "100", "time_cost": "2"}
STUDIES = {
    "requirement": (LIVES, {"mtbf": "", "reliability": "80%", "mission_time": "2,000"}),
    "life": (LIVES, {"reliability": "90%"}),
    "repairs": ((PARAMS / "examples/compressor_fleet.csv").read_text(), {"mtbf": "400"}),
    "sobel": ("Process,Hours\nA,80\nA,120\nB,300\n", {"ratio": "3", "expected_life": "500"}),
    "sun_berger": (LIVES, {"minimum": "10,000", "goal": "20,000"}),
    "li_wu_zhao": ("Stage,Trials,Successes\n1,10,7\n2,12,12\n", {"target": "80%", "prior": "1, 1; 1, 2"}),
    "huang_wu": (LIVES, LOT),
    "das_pradhan": (LIVES, LOT | {"switch": "1,000", "threshold": "0"}),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("app")


@pytest.fixture(scope="module")
def server(folder):
    offline = "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir", "--no-compile"
    subprocess.run(
        [sys.executable, "-m", "pip", "install", *offline, "--target", folder / "site", ROOT], check=True
    )
    with app_server(folder, PYTHONPATH=str(folder / "site")) as server:
        yield server


@pytest.fixture(scope="module")
def tab(browser, server):
    with app_page(browser, server) as page:
        yield page


@pytest.fixture
def page(tab):
    """The tab at the list of questions, with no log. What was typed stays, as it does for a user."""
    for words in "Go on without a log", "Ask another question":
        if (link := tab.get_by_role("button", name=words)).count():
            link.click()
            link.wait_for(state="detached")
    return tab


def ask(page, name):
    page.get_by_role("button", name=model_of(name).question).click()
    page.get_by_role("heading", name=model_of(name).question).wait_for()


def settled(page):
    """The verdict, once every input has reached the kernel: it saves a study only after it has answered."""
    page.get_by_role("button", name="Save the study").click()
    page.get_by_text("Saved as").wait_for()
    return page.inner_text(".relcore-verdict")


def test_three_actions_lead_from_a_log_to_its_report_and_the_study_opens_again(page, folder):
    (log := folder / "fans.csv").write_text(LIVES)
    upload(page, log)
    page.get_by_text("from this log").wait_for()
    ask(page, "requirement")
    enter(page, "MTBF (hours)", "10,000")
    page.locator(".relcore-verdict").get_by_text("10,000").wait_for()
    verdict, report = page.inner_text(".relcore-verdict"), download(page)
    assert all(words in text for words in ("Accept", "wear-out") for text in (verdict, report))
    assert 'href="tables/' not in report
    assert (folder / "relcore-studies/fans-1/fans.csv").read_text() == LIVES
    enter(page, "MTBF (hours)", "")
    page.get_by_role("button", name="Go on without a log").click()
    page.get_by_text("Type your figures").wait_for()
    upload(page, folder / "relcore-studies/fans-1/fans-1.yml")
    page.locator(".relcore-chart img").wait_for()
    assert page.inner_text(".relcore-verdict") == verdict
    enter(page, "MTBF (hours)", "")


@pytest.mark.parametrize("name", notebooks())
def test_each_question_is_answered_from_the_fields_in_sight(page, folder, name):
    text, values = STUDIES[name]
    ask(page, name)
    (log := folder / f"{name}.csv").write_text(text)
    upload(page, log)
    page.locator(".relcore-preview table").wait_for()
    for key, typed in values.items():
        enter(page, model_of(name).label(key), typed)
    assert settled(page)
    assert page.locator(".relcore-chart img").count() == 1
    saved = ParameterFile.read(next(folder.glob(f"relcore-studies/{name.replace('_', '-')}-1/*.yml"))).study()
    assert (saved.notebook, saved.data) == (name, log.name)
    assert all(text_of(own_values(saved)[key]) for key, typed in values.items() if typed)
    unlabelled = "fields => fields.filter(x => !x.labels[0]?.innerText.trim() || x.tabIndex < 0).length"
    assert page.locator(".relcore-app :is(input, select, textarea)").evaluate_all(unlabelled) == 0
    report = download(page)
    assert all(words in report for words in (log.name, "Approved by"))
    assert 'href="tables/' not in report


def test_a_large_file_is_taken_and_a_bad_one_never_leaves_the_last_answer(page, folder):
    ask(page, "requirement")
    (large := folder / "large.csv").write_text("Hours,Status,Remark\n" + f"2000,S,{'x' * 1000}\n" * 11_000)
    upload(page, large)
    page.locator(".relcore-terms").get_by_text("11,000 units").first.wait_for()
    with (huge := folder / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    upload(page, huge)
    page.get_by_text("huge.csv was not taken: it is over the limit of 50 MB").wait_for()
    expect(page.get_by_role("button", name="Download the report")).to_be_hidden(timeout=60_000)
    assert "11,000" not in page.inner_text(".relcore-app")
    dropped = page.evaluate_handle(
        "text => { const it = new DataTransfer(); it.items.add(new File([text], '<b>bad.csv')); return it }",
        "Hours,Status\n12,F\nsoon,S\n",
    )
    page.dispatch_event(".relcore-answer", "drop", {"dataTransfer": dropped})
    page.locator(".relcore-verdict").get_by_text("soon").wait_for()
    assert "<b>bad.csv" in page.inner_text(".relcore-verdict")


def test_it_is_private_needs_no_network_and_stops_with_ctrl_c(tab, server, folder):
    assert tab.outside == []
    kernel = json.loads(tab.inner_text("#jupyter-config-data"))["kernelId"]
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{server.url}api/kernels/{kernel}")
    process = psutil.Process(server.process.pid)
    assert {x.laddr.ip for x in process.net_connections() if x.status == "LISTEN"} == {"127.0.0.1"}
    kernels = process.children(recursive=True)
    assert kernels
    assert "without encryption" not in (folder / "server.log").read_text()
    process.send_signal(signal.SIGINT)
    assert server.process.wait(60) == 0
    assert psutil.wait_procs(kernels, 10)[1] == []
