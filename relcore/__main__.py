"""``python -m relcore`` is the ``relcore`` command."""

from relcore.cli import main

if __name__ == "__main__":
    main(prog_name="relcore")
