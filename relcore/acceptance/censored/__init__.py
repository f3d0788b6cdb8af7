"""Life tests at one stress, under random, Type-I or hybrid censoring."""
