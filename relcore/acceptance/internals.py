"""What the reports need of the acceptance tests, and their users do not."""

from relcore.acceptance._lot import bayes as bayes
from relcore.acceptance._splines import SCREEN as SCREEN
from relcore.acceptance._splines import SIFT as SIFT
from relcore.acceptance._splines import Ints as Ints
from relcore.acceptance._splines import ragged as ragged
from relcore.acceptance.censored._lot import model as _censored
from relcore.acceptance.step_stress._lot import model as _stress
from relcore.acceptance.step_stress._search import Stress as Stress

censored_model, stress_model = _censored, _stress
