"""What notebooks/sun_berger.ipynb shows."""
