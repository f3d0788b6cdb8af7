"""Parameter files, kernels, the output folder and ``relcore check``. Nothing here knows a paper."""
