"""What the views need of this package, and users do not. It is no part of the public API."""

from relcore._checks import Floats
from relcore.demonstration._bayes import BayesPlan
from relcore.demonstration._decision import Decision, replay
from relcore.demonstration._formula import formula_volumes, walk_volumes
from relcore.demonstration._life import Life, invert, is_exponential
from relcore.demonstration._plan import Plan
from relcore.demonstration._walk import TooLarge
