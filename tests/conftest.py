import gc
import os
import sys

from relcore.files.bundle import JOB_VARIABLE
from relcore.runner import YOUNG_OBJECTS

# Tests run in parallel, and their simulations need no threads of their own.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop(JOB_VARIABLE, None)
# As in a run: collect garbage seldom, and spare jsonschema a grammar that takes two seconds to load.
gc.set_threshold(YOUNG_OBJECTS)
sys.modules.setdefault("rfc3987_syntax", None)
