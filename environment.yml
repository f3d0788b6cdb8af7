# From the checkout: conda env create -f environment.yml
name: relcore
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9.18
  - charset-normalizer>=3.4
  - click>=8.2
  - filelock>=3.16
  - fonttools>=4.55
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter_client>=8.6
  - jupyterlab>=4.4
  - markdown-it-py>=4.0
  - matplotlib>=3.10
  - mdit-py-plugins>=0.5
  - nbformat>=5.10
  - numpy>=2.2
  - pandas>=3.0
  - papermill>=2.7
  - psutil>=7.0
  - pydantic>=2.12.3
  - pygments>=2.19
  - pyyaml>=6.0
  - rich>=14.0
  - scipy>=1.15
  - pip
  - pip:
      - math-core>=0.9
      - python-calamine>=0.11
      - voila>=0.5.13
      - ziamath>=0.13
      - -e .
