"""Plan and judge reliability life tests.

The public library is five packages, each imported on demand: ``selection``, ``growth``,
``demonstration``, ``acceptance`` and ``logs``. Everything else serves the notebooks and the command line.
"""

__version__ = "0.1.0"
