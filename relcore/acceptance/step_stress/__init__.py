"""Life tests in which the stress may be raised once."""
