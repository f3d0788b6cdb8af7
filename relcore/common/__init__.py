"""Every layer shares these: the error for bad input, argument checks, numbers in words, and a few small tools."""
