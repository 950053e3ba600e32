name: Tests

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  everything:
    name: Lint, types, manual and tests, with Chromium and TeX
    runs-on: ubuntu-latest
    container: python:3.11
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - run: .ci/run

  systems:
    name: ${{ matrix.system }}, Python ${{ matrix.python }}
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.15"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          path: dépôt with a space
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python run.py test --ignore tests/browser
        working-directory: dépôt with a space
