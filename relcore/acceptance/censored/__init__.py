"""These life tests run at one stress, under random, Type-I or hybrid censoring."""
