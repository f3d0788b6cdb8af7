"""The command line."""

from pathlib import Path

import click

from relcore._errors import InputError
from relcore.report import bundle
from relcore.report.build import build
from relcore.report.job import make_job
from relcore.report.paramfile import ParameterFile, parse_setting


@click.group()
def main() -> None:
    """Plan and judge reliability life tests."""


@main.command()
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path))
@click.option("--out", default="reports", type=click.Path(path_type=Path))
@click.option("--set", "settings", multiple=True)
def run(paths: tuple[Path, ...], out: Path, settings: tuple[str, ...]) -> None:
    """Run parameter files."""
    for path in paths:
        try:
            study = ParameterFile.read(path, dict(map(parse_setting, settings))).study()
            data = path.parent / study.data if study.data else None
            strict = path.resolve().parent == bundle.PARAMS and not settings
            built = build(make_job(path.stem, path, study, data, strict=strict))
        except InputError as error:
            click.echo(error, err=True)
            raise SystemExit(2) from None
        if built.error:
            click.echo(built.error, err=True)
            raise SystemExit(2 if built.bad_input else 1)
        for name, content in built.files.items():
            (out / path.stem / name).parent.mkdir(parents=True, exist_ok=True)
            (out / path.stem / name).write_bytes(content)


@main.command()
@click.argument("notebook")
@click.argument("file", type=click.Path(path_type=Path))
def new(notebook: str, file: Path) -> None:
    """Write a commented parameter file."""
    from relcore.parameters import model_of
    from relcore.report.paramtext import parameter_text

    with file.open("x", encoding="utf-8") as target:
        target.write(parameter_text(model_of(notebook).checked({"notebook": notebook, "reproduce": False})))
