"""The explorer as ipywidgets, for a live kernel."""
