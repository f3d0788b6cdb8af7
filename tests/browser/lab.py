"""Driving a real app or JupyterLab on this machine. The explorers' benchmark uses it too."""

import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections import namedtuple

Server = namedtuple("Server", "url token process")

# Presses a key on a slider, and gives the milliseconds until the new chart is decoded and drawn.
MOVE = """(handle, key) => new Promise((resolve, reject) => {
    const frame = document.querySelector(".relcore-frame"), start = performance.now();
    setTimeout(() => reject(new Error("the explorer did not answer")), 60000);
    new MutationObserver(async (_, observer) => {
        observer.disconnect();
        await frame.querySelector("img")?.decode();
        requestAnimationFrame(() => resolve(performance.now() - start));
    }).observe(frame, {childList: true, subtree: true});
    handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
})"""

# Enters a text in a field of the app, and gives the milliseconds until the new verdict, and its chart, are drawn.
TYPE = """async (box, text) => {
    const start = performance.now();
    const drawn = name => new Promise(resolve => {
        const part = document.querySelector(name);
        new MutationObserver(async (_, observer) => {
            observer.disconnect();
            await part.querySelector("img")?.decode();
            requestAnimationFrame(() => resolve(performance.now() - start));
        }).observe(part, {childList: true, subtree: true});
    });
    const both = Promise.all([drawn(".relcore-verdict"), drawn(".relcore-chart")]);
    box.value = text;
    box.dispatchEvent(new Event("change", {bubbles: true}));
    return both;
}"""


@contextlib.contextmanager
def _server(folder, arguments, **variables):
    """A command of relcore in `folder`, for a user whose own python3 kernel is broken. Yields once it is up."""
    spec = folder / "data/kernels/python3/kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["false"], "display_name": "Another Python", "language": "python"}))
    homes = {f"JUPYTER_{name.upper()}_DIR": str(folder / name) for name in ("data", "config", "runtime")}
    env = os.environ | homes | {"JUPYTER_PREFER_ENV_PATH": "0", "IPYTHONDIR": str(folder)} | variables
    said = folder / "server.log"
    with said.open("w") as log:
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", "relcore", *arguments, "--no-browser"],
            cwd=folder,
            env=env,
            stdout=log,
            stderr=log,
            stdin=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(
                signal.SIGINT, signal.SIG_DFL
            ),  # A background job ignores Ctrl-C.
        )
    try:
        deadline = time.monotonic() + 120
        while not (found := re.search(r"(http://127.0.0.1:[1-9]\d*/)\S*token=(\w+)\s", said.read_text())):
            assert server.poll() is None, said.read_text()
            assert time.monotonic() < deadline
            time.sleep(0.2)
        yield Server(*found.groups(), server)
    finally:
        server.terminate()
        server.wait(60)


def lab_server(folder):
    options = [
        *["--allow-root", "--ip=127.0.0.1", f"--port={_free_port()}", "--expose-app-in-browser"],
        *["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"],
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    return _server(folder, ["lab", *options])


def app_server(folder, **variables):
    return _server(folder, ["app"], **variables)


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return spare.getsockname()[1]


@contextlib.contextmanager
def app_page(browser, server):
    """The app at its start. Any request to another address is stopped, and listed in ``page.outside``."""
    with browser.new_context(viewport={"width": 1366, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.outside = []
        page.route(
            lambda target: not target.startswith(server.url),
            lambda route: (page.outside.append(route.request.url), route.abort()),
        )
        page.goto(f"{server.url}?token={server.token}")
        page.get_by_text("Add a test log").wait_for()
        yield page


def enter(page, label, text):
    box = page.get_by_label(label, exact=True).first
    box.fill(text)
    box.press("Enter")


def upload(page, *paths):
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Add a test log").click()
    chooser.value.set_files(paths)


def download(page):
    with page.expect_download() as coming:
        page.get_by_role("button", name="Download the report").click()
    return coming.value.path().read_text(encoding="utf-8")


@contextlib.contextmanager
def lab_page(browser, server):
    """JupyterLab as it opens. Loading it takes as long as most notebooks run."""
    url, token, _ = server
    with browser.new_context(viewport={"width": 1200, "height": 1100}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.route(lambda target: not target.startswith(url), lambda route: route.abort())
        page.goto(f"{url}?token={token}")
        # The start notebook comes to the front late, and would hide one that was opened before it.
        page.wait_for_function(
            """() => { const it = window.jupyterapp?.shell.currentWidget;
            return it?.context?.path === "start.ipynb" && it.sessionContext.session?.kernel?.status === "idle" }"""
        )
        yield page


@contextlib.contextmanager
def open_notebook(page, name):
    """The notebook `name` in a new kernel. It is closed unsaved."""
    notebook = page.evaluate_handle(
        "path => jupyterapp.commands.execute('docmanager:open', {path})", f"{name}.ipynb"
    )
    try:
        page.wait_for_function("it => it.sessionContext.session?.kernel?.status === 'idle'", arg=notebook)
        yield notebook
    finally:
        notebook.evaluate("async it => { await it.sessionContext.shutdown(); it.dispose() }")


def run_all(page, notebook):
    """Run All, which leaves the explorer on screen."""
    notebook.evaluate("it => jupyterapp.shell.activateById(it.id)")
    page.wait_for_function("it => jupyterapp.shell.currentWidget === it", arg=notebook)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    errors = notebook.evaluate(
        "it => it.model.toJSON().cells.flatMap(cell => cell.outputs ?? [])"
        ".filter(output => output.output_type === 'error').map(output => output.evalue)"
    )
    assert errors == []
    page.locator(".relcore-frame img").wait_for()
    page.locator(".relcore-explorer").evaluate("box => box.scrollIntoView()")


@contextlib.contextmanager
def explorer_page(browser, server, name):
    """A notebook that has run on a page of its own, so that no earlier one weighs on a timing."""
    with lab_page(browser, server) as page, open_notebook(page, name) as notebook:
        run_all(page, notebook)
        yield page


def move(page, key, slider=0):
    return page.locator(".relcore-explorer .noUi-handle").nth(slider).evaluate(MOVE, key)
