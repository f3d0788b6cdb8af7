"""The views of notebooks/das_pradhan.ipynb."""
