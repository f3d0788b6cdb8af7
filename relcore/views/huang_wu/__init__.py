"""The views of notebooks/huang_wu.ipynb."""
