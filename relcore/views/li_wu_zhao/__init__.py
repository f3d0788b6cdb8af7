"""Tables, figures and the explorer of notebooks/li_wu_zhao.ipynb."""
