import os

from relcore._bundle import JOB_VARIABLE

# Tests run in parallel, and their simulations need no threads of their own.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop(JOB_VARIABLE, None)
