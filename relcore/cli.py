"""The command line exits 0 if done, 1 if a run or check failed (or on a doubt, with --strict), 2 on bad input."""

import atexit
import gc
import io
import os
import signal
import sys
from pathlib import Path
from typing import Any

import click

from relcore import __version__
from relcore.common.errors import InputError
from relcore.runner import YOUNG_OBJECTS
from relcore.runner.build import CELL_TIMEOUT
from relcore.runner.pools import Pool

PATH = click.Path(path_type=Path)
jobs_option = click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="Notebooks at once. [default: all cores]"
)
timeout_option = click.option(
    "--timeout",
    type=click.IntRange(1),
    default=CELL_TIMEOUT,
    metavar="SECONDS",
    help="Time limit of one cell.",
)


class Commands(click.Group):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1" and not args:
            # This locale cannot spell most files' names, so start again in UTF-8. Kernels inherit that.
            os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], os.environ | {"PYTHONUTF8": "1"})
        return super().__call__(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in sys.stdout, sys.stderr:
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        # Importing and exiting are much of a short run, and collecting garbage is a fifth of both.
        gc.set_threshold(YOUNG_OBJECTS)
        atexit.register(gc.freeze)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            message = (
                "Interrupted. Each report is whole, but a sweep may be partly old; run again to carry on."
            )
            code = 1
        except InputError as error:
            message, code = str(error), 2
        except OSError as error:
            message, code = str(error), 1
        click.echo(message, err=True)
        ctx.exit(code)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__, prog_name="relcore")
def main() -> None:
    """Plan and judge reliability life tests."""


@main.command()
@click.argument("paths", nargs=-1, type=PATH, metavar="[FILE or DIR]...")
@click.option("--out", default="reports", type=PATH, metavar="DIR", help="Where the reports go.")
@click.option("--set", "settings", multiple=True, metavar="KEY=VALUE", help="Override a key in every file.")
@jobs_option
@click.option("--force", is_flag=True, help="Run reports that are unchanged, too.")
@click.option("--strict", is_flag=True, help="Exit 1 if any report has a doubt.")
@click.option("--scheduler", metavar="ADDRESS", help="Send the runs to this dask scheduler.")
@timeout_option
def run(
    paths: tuple[Path, ...],
    out: Path,
    settings: tuple[str, ...],
    jobs: int | None,
    force: bool,
    strict: bool,
    scheduler: str | None,
    timeout: int,
) -> None:
    """Turn parameter files into reports. With none, the papers."""
    from relcore.runner.batch import Batch
    from relcore.runner.paramfile import parse_setting

    batch = Batch(out, Pool(jobs, scheduler, timeout), force=force, strict=strict)
    sys.exit(batch.run(paths, dict(map(parse_setting, settings))))


@main.command()
@click.argument("folder", default="reports", type=PATH, metavar="[DIR]")
@click.option(
    "--trust-notebooks", is_flag=True, help="Run users' own notebooks that the reports hold. They are code."
)
@jobs_option
@timeout_option
def check(folder: Path, trust_notebooks: bool, jobs: int | None, timeout: int) -> None:
    """Regenerate the reports in DIR elsewhere, and name any file, number or decision that changed."""
    from relcore.runner.check import Checker

    sys.exit(Checker(Pool(jobs, cell_timeout=timeout), trusted=trust_notebooks).run(folder))


@main.command()
@click.argument("notebook")
@click.argument("file", type=PATH)
def new(notebook: str, file: Path) -> None:
    """Write a commented parameter file to start a study from."""
    from relcore.parameters import model_of
    from relcore.parameters._text import parameter_text

    study = model_of(notebook).checked({"notebook": notebook, "reproduce": False})
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        with file.open("x", encoding="utf-8") as stream:
            stream.write(parameter_text(study))
    except FileExistsError:
        raise InputError(f"{file} exists already; choose another name") from None
    click.echo(f"Wrote {file}. Edit it, then: relcore run {file}")


@main.command()
@click.argument("file", type=PATH)
@click.option("--set", "settings", multiple=True, metavar="KEY=VALUE", help="A key that says how to read it.")
def read(file: Path, settings: tuple[str, ...]) -> None:
    """Show the ways to read a test log, each with its totals and the keys that select it."""
    from relcore.logs import readings
    from relcore.parameters._study import Study
    from relcore.runner.paramfile import parse_setting

    study = Study.checked({"notebook": "", **dict(map(parse_setting, settings))})
    found = readings(file, **study.log_options())
    for number, reading in enumerate(found, 1):
        click.echo(f"{number}. " + str(reading).replace("\n", "\n   "))
    click.echo(f"\nReading 1 in full:\n{found[0].data}")


@main.command()
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def app(no_browser: bool) -> None:
    """Open the app in your browser: from a question or a log to a report, with no code."""
    from relcore.runner.lab import serve_app

    serve_app(open_browser=not no_browser)


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("options", nargs=-1, type=click.UNPROCESSED, metavar="[JUPYTERLAB OPTIONS]")
def lab(options: tuple[str, ...]) -> None:
    """Open the notebooks in JupyterLab. Outside a checkout, on copies."""
    from relcore.runner.lab import launch

    launch(options)
