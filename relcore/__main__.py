"""``python -m relcore`` is the ``relcore`` command."""

import os
import sys

if __name__ == "__main__":
    # Python has put the working folder first on the path, where a user's random.py would hide the real one.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():
        del sys.path[0]
    from relcore.cli import main

    main(prog_name="relcore")
