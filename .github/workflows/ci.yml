name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true
jobs:
  test:
    runs-on: ubuntu-latest
    # This image is Debian, which has Chromium as a plain package. Ubuntu has it only as a snap.
    container:
      image: node:24
      options: --init
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
