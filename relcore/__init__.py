"""Plan and judge reliability life tests.

The public library is seven packages, each imported on demand: ``demonstration``, ``life``, ``growth``,
``acceptance``, ``selection``, ``evidence`` and ``logs``. Everything else serves the notebooks and the command line.
"""

__version__ = "0.1.0"
