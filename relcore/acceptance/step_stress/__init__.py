"""In these life tests the stress may be raised once."""
