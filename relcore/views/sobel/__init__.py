"""Tables, figures and the explorer of notebooks/sobel.ipynb."""
