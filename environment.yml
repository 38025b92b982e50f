# conda env create --file environment.yml, from this folder. The versions are the lock file's.
name: repro
channels: [conda-forge, nodefaults]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.lock
      - --editable .
