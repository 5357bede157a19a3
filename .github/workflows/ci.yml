name: CI

on:
  pull_request:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  PROVIDER_VERSION: 4.45.1

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    env:
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v7
        with: { fetch-depth: 0, persist-credentials: false }
      - uses: actions/setup-node@v7
        with: { node-version: 20 }
      - uses: hashicorp/setup-terraform@v4
        with: { terraform_version: 1.11.4, terraform_wrapper: false }
      - name: Install actionlint
        run: |
          go install github.com/rhysd/actionlint/cmd/actionlint@v1.7.7
          echo "$(go env GOPATH)/bin" >>"$GITHUB_PATH"
      - name: Run every check
        run: .ci/run

  # A job's matrix cannot read a secret, so this one tells whether there is a licence.
  images:
    runs-on: ubuntu-24.04
    outputs:
      images: ${{ steps.choose.outputs.images }}
    steps:
      - name: Choose the images
        id: choose
        env:
          HAS_LICENCE: ${{ secrets.GF_ENTERPRISE_LICENSE_TEXT != '' }}
        run: |
          images='["grafana"]'
          [ "$HAS_LICENCE" != true ] || images='["grafana", "grafana-enterprise"]'
          echo "images=$images" >>"$GITHUB_OUTPUT"

  grafana:
    needs: images
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        version: [11.6.14, 12.4.3, 13.3.1]
        image: ${{ fromJSON(needs.images.outputs.images) }}
    services:
      grafana:
        image: grafana/${{ matrix.image }}:${{ matrix.version }}
        ports: ['3000:3000']
        env:
          GF_ENTERPRISE_LICENSE_TEXT: ${{ matrix.image == 'grafana-enterprise' && secrets.GF_ENTERPRISE_LICENSE_TEXT || '' }}
    steps:
      - uses: actions/checkout@v7
        with: { persist-credentials: false }
      - uses: actions/setup-node@v7
        with: { node-version: 20 }
      - uses: hashicorp/setup-terraform@v4
        with: { terraform_version: 1.11.4, terraform_wrapper: false }
      - name: Run the contract tests
        env:
          CONTRACT_GRAFANA_URL: http://localhost:3000
          # The first password of a container that lives as long as this job.
          CONTRACT_GRAFANA_AUTH: admin:admin
          CONTRACT_EDIT_BASIC_ROLES: 'yes'
          CONTRACT_EXPECT_LICENCE: ${{ matrix.image == 'grafana-enterprise' && 'yes' || '' }}
        run: .ci/grafana
