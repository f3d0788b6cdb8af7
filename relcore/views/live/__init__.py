"""The explorer as ipywidgets, for a live kernel: sliders, the other settings, and a log to upload."""
