"""Driving a real JupyterLab on this machine. The explorers' benchmark uses it too."""

import contextlib
import json
import os
import secrets
import subprocess
import sys
import time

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


@contextlib.contextmanager
def lab_server(folder):
    """``relcore lab`` in `folder`, for a user whose own python3 kernel is broken. Yields its address."""
    spec = folder / "data/kernels/python3/kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["false"], "display_name": "Another Python", "language": "python"}))
    homes = {f"JUPYTER_{name.upper()}_DIR": str(folder / name) for name in ("data", "config", "runtime")}
    token = secrets.token_hex()
    env = (
        os.environ
        | homes
        | {"JUPYTER_TOKEN": token, "JUPYTER_PREFER_ENV_PATH": "0", "IPYTHONDIR": str(folder)}
    )
    options = [
        *["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"],
        *["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"],
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with (folder / "lab.log").open("w") as log:
        command = [sys.executable, "-m", "relcore", "lab", *options]
        server = subprocess.Popen(
            command, cwd=folder, env=env, stdout=log, stderr=log, stdin=subprocess.DEVNULL
        )
    try:
        deadline = time.monotonic() + 120
        while not list(folder.glob("runtime/jpserver-*.html")):
            assert server.poll() is None, (folder / "lab.log").read_text()
            assert time.monotonic() < deadline
            time.sleep(0.2)
        yield json.loads(next(folder.glob("runtime/jpserver-*.json")).read_text())["url"], token
    finally:
        server.terminate()
        server.wait(60)


@contextlib.contextmanager
def lab_page(browser, server):
    """JupyterLab with no notebook open. Loading it takes as long as most notebooks run."""
    url, token = server
    with browser.new_context(viewport={"width": 1200, "height": 1100}) as context:
        page = context.new_page()
        page.set_default_timeout(240_000)
        page.route(lambda target: not target.startswith(url), lambda route: route.abort())
        page.goto(f"{url}lab?reset&token={token}")
        page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
        yield page


@contextlib.contextmanager
def run_all(page, name):
    """The notebook `name` after Run All in a new kernel, with its explorer on screen. It is closed unsaved."""
    notebook = page.evaluate_handle(
        "path => jupyterapp.commands.execute('docmanager:open', {path})", f"{name}.ipynb"
    )
    try:
        page.wait_for_function("it => it.sessionContext.session?.kernel?.status === 'idle'", arg=notebook)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        errors = notebook.evaluate(
            "it => it.model.toJSON().cells.flatMap(cell => cell.outputs ?? [])"
            ".filter(output => output.output_type === 'error').map(output => output.evalue)"
        )
        assert errors == []
        page.locator(".relcore-frame img").wait_for()
        page.locator(".relcore-explorer").evaluate("box => box.scrollIntoView()")
        yield
    finally:
        notebook.evaluate("async it => { await it.sessionContext.shutdown(); it.dispose() }")


@contextlib.contextmanager
def explorer_page(browser, server, name):
    """`run_all` on a page of its own, so that no earlier notebook weighs on a timing."""
    with lab_page(browser, server) as page, run_all(page, name):
        yield page


def move(page, key, slider=0):
    return page.locator(".relcore-explorer .noUi-handle").nth(slider).evaluate(MOVE, key)
