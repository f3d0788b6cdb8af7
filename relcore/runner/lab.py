"""``relcore app`` starts Voilà and ``relcore lab`` starts JupyterLab, with this interpreter as their kernel."""

import json
import logging
import os
import shutil
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click
import zmq
from ipykernel.kernelspec import get_kernel_dict
from jupyter_client.manager import KernelManager

from relcore.files import bundle
from relcore.runner.manifest import read_json
from relcore.runner.notebooks import cells_digest
from relcore.runner.swap import move, write_durably

COPIES = Path("relcore-notebooks")
RECORD = COPIES / ".copied.json"
"""This file has the hash of each notebook's cells, as it was copied."""
UNRECORDED = (
    "10c8c9473a54 17bcc284e786 37832eac70e6 6dafdec09803 6db35001fa72 807f3d9be8eb 90ba1ca1a599 "
    "b187c18a78bf b2a0138851eb d6e2cbec938b ebde9fbf35d8 "
)
"""Those hashes start so, for the releases that kept no record."""
CAN_ENCRYPT = hasattr(KernelManager, "transport_encryption") and zmq.has("curve")
ENCRYPTION = ["--KernelManager.transport_encryption=auto"] if CAN_ENCRYPT else []
"""Without it, another user of this machine could listen to a kernel's ports. Older Jupyters lack the option."""
START = "start.ipynb"
TEMPLATE = {
    "conf.json": '{"base_template": "lab"}',
    "index.html.j2": """{% extends "voila/templates/lab/index.html.j2" %}
{% block notebook_css %}{{ super() | replace('href="https:' | safe, 'data-unused="' | safe) }}{% endblock %}""",
}
"""This is Voilà's page, less two style sheets that it fetches from the network for icons that we do not use."""


def notebook_folder() -> Path:
    """Return the notebooks' own folder inside a checkout; elsewhere make copies, and renew those not edited."""
    if bundle.IN_CHECKOUT and Path.cwd().resolve().is_relative_to(bundle.ROOT):
        return bundle.NOTEBOOKS
    COPIES.mkdir(exist_ok=True)
    copied = read_json(RECORD)
    for notebook in sorted(bundle.NOTEBOOKS.glob("*.ipynb")):
        copy, content = COPIES / notebook.name, notebook.read_bytes()
        ours, theirs = cells_digest(content), cells_digest(copy.read_bytes()) if copy.is_file() else ""
        if not os.path.lexists(copy):
            _write(copy, content)
        elif theirs != ours:
            if theirs != copied.get(copy.name) and theirs[:12] not in UNRECORDED.split():
                print(f"Keeping your {copy}. Rename it to get this version's too.")
                continue
            _write(copy, content)
            print(f"Brought {copy} up to date. Nobody had edited it.")
        copied[copy.name] = ours
    if copied != read_json(RECORD):
        _write(RECORD, json.dumps(copied).encode())
    return COPIES


def _write(path: Path, content: bytes) -> None:
    write_durably(draft := COPIES / f".{os.getpid()}.new", content)
    move(draft, path)


@contextmanager
def _own_jupyter() -> Iterator[Path]:
    """Make a scratch folder in which Jupyter looks first, and finds this interpreter as its kernel."""
    with tempfile.TemporaryDirectory(prefix="relcore-") as scratch:
        # JUPYTER_PATH comes before a user's own python3 kernelspec, which may not have relcore.
        spec = Path(scratch, "kernels", "python3", "kernel.json")
        spec.parent.mkdir(parents=True)
        argv = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec.write_text(json.dumps(get_kernel_dict() | {"argv": argv, "display_name": "Python 3"}))
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [scratch, os.environ.get("JUPYTER_PATH")]))
        os.environ[bundle.HOME_VARIABLE] = os.getcwd()
        yield Path(scratch)


def launch(options: Sequence[str]) -> None:
    folder = notebook_folder().resolve()
    with _own_jupyter():
        from jupyterlab.labapp import LabApp

        LabApp.launch_instance(
            [
                f"--ServerApp.root_dir={folder}",
                f"--LabApp.default_url=/lab/tree/{START}",
                *ENCRYPTION,
                *options,
            ]
        )


def serve_app(*, open_browser: bool) -> None:
    """Serve a copy of the start notebook from an empty folder, so that no other file can be asked for."""
    with _own_jupyter() as scratch:
        from voila.app import Voila

        class Server(Voila):
            def launch_browser(self) -> None:
                """Voilà's own leaves the token out. It goes through a file, since others can see a command line."""
                click.echo(f"relcore is at {self.display_url}\nStop it with Ctrl-C.")
                if open_browser:
                    door = scratch / "open.html"
                    door.write_text(f'<meta http-equiv="refresh" content="0;url={self.display_url}">')
                    threading.Thread(target=webbrowser.open, args=[door.as_uri()], daemon=True).start()

        logging.getLogger("tornado.general").setLevel(logging.ERROR)  # It warns of Jupyter's own settings.
        for name, text in TEMPLATE.items():
            (path := scratch / "voila/templates/relcore" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        (scratch / "served").mkdir()
        notebook = shutil.copy(bundle.NOTEBOOKS / START, scratch / "served")
        options = ["--token", "--Voila.ip=127.0.0.1", "--template=relcore", "--Voila.log_level=ERROR"]
        Server.launch_instance(
            [str(notebook), *options, *ENCRYPTION, "--Voila.open_browser=True", "--show_tracebacks=True"],
            tornado_settings={"allow_remote_access": False},
        )
