# For a project from "grafana-rbac init". To deploy, its stack "grafana" needs remote state, and the repository needs a
# GitHub environment "production" with the variable GRAFANA_URL and the secret GRAFANA_AUTH.
name: Grafana access

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: '17 5 * * *'
  workflow_dispatch:
    inputs:
      job:
        description: What to run. Only main deploys.
        type: choice
        options: [drift, deploy]

defaults:
  run:
    # Named, so that a command which fails inside a pipe fails its step.
    shell: bash
    working-directory: .

env:
  CHECKPOINT_DISABLE: '1'
  STACK: grafana

jobs:
  review:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    concurrency:
      group: ${{ github.workflow }} review ${{ github.event.number }}
      cancel-in-progress: true
    steps:
      # This is the pull request merged into its target, so the first parent has everything but the pull request.
      - uses: actions/checkout@v7
        with: { fetch-depth: 2, persist-credentials: false }
      - uses: actions/setup-node@v7
        with: { node-version: 24 }

      - name: Synthesize
        run: |
          npm ci
          npx --no -- tsx main.ts

      - name: Synthesize the target branch
        run: |
          git worktree add --quiet --detach "$RUNNER_TEMP/before" HEAD^1
          project="$RUNNER_TEMP/before/$(git rev-parse --show-prefix)"
          if [ -e "${project}main.ts" ]; then
            cd "$project"
            npm ci
            npx --no -- tsx main.ts
            echo "BEFORE=${project}cdktf.out" >> "$GITHUB_ENV"
          else
            echo "BEFORE=--from-nothing" >> "$GITHUB_ENV"
          fi

      - name: Review
        run: npx --no -- grafana-rbac review "$BEFORE" cdktf.out --format markdown | tee -a "$RUNNER_TEMP/review.md" "$GITHUB_STEP_SUMMARY"

      - name: Comment
        # A fork's token cannot write. Its review is in the job's summary.
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          ISSUES: repos/${{ github.repository }}/issues
          NUMBER: ${{ github.event.number }}
          MARK: <!-- ${{ github.workflow }} -->
        run: |
          echo "$MARK" | cat - "$RUNNER_TEMP/review.md" > "$RUNNER_TEMP/comment.md"
          ours='.[] | select(.user.login == "github-actions[bot]" and (.body | startswith(env.MARK))) | .id'
          id=$(gh api --paginate "$ISSUES/$NUMBER/comments" --jq "$ours" | tail -n 1)
          if [ -n "$id" ]; then
            gh api --silent --method PATCH "$ISSUES/comments/$id" --field "body=@$RUNNER_TEMP/comment.md"
          else
            gh api --silent "$ISSUES/$NUMBER/comments" --field "body=@$RUNNER_TEMP/comment.md"
          fi

      - name: Test
        run: |
          npx --no -- tsc
          npx --no -- vitest run

      - name: Gate
        run: npx --no -- grafana-rbac review "$BEFORE" cdktf.out --fail-on high

  deploy:
    if: github.ref == 'refs/heads/main' && (github.event_name == 'push' || inputs.job == 'deploy')
    runs-on: ubuntu-latest
    environment: production
    permissions:
      contents: read
      # For the sign-in to the state's backend, below.
      id-token: write
    # One at a time, and never cancelled halfway.
    concurrency:
      group: ${{ github.workflow }} deploy
      cancel-in-progress: false
    env:
      TOOL: terraform
    steps:
      - uses: actions/checkout@v7
        with: { persist-credentials: false }
      - uses: actions/setup-node@v7
        with: { node-version: 24 }
      - uses: hashicorp/setup-terraform@v4
        with: { terraform_version: 1.11.4, terraform_wrapper: false }

      - name: Synthesize
        run: |
          npm ci
          npx --no -- tsx main.ts

      # Sign in to the state's backend here. For S3Backend:
      # - uses: aws-actions/configure-aws-credentials@v6
      #   with: { role-to-assume: 'arn:aws:iam::123456789012:role/grafana-state', aws-region: eu-west-1 }

      - name: Read the state
        run: |
          "$TOOL" -chdir="cdktf.out/stacks/$STACK" init -input=false
          "$TOOL" -chdir="cdktf.out/stacks/$STACK" state pull > "$RUNNER_TEMP/state.json"

      - name: Preflight
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: >-
          npx --no -- grafana-rbac preflight --stack "$STACK" --require-remote-state
          --state "$RUNNER_TEMP/state.json" --write-missing "$RUNNER_TEMP/missing.json"

      - name: Plan
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: |
          "$TOOL" -chdir="cdktf.out/stacks/$STACK" plan -input=false -var-file="$RUNNER_TEMP/missing.json" -out=tfplan
          "$TOOL" -chdir="cdktf.out/stacks/$STACK" show -json tfplan > "$RUNNER_TEMP/plan.json"

      # Only the plan shows hand edits, the values of variables and what modules hold.
      - name: Review the plan
        run: npx --no -- grafana-rbac review "$RUNNER_TEMP/plan.json" --format markdown --fail-on high | tee -a "$GITHUB_STEP_SUMMARY"

      - name: Apply that plan
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: |
          "$TOOL" -chdir="cdktf.out/stacks/$STACK" apply -input=false tfplan

      # Grafana opens each new contact point and policy tree, and Terraform cannot close it.
      # This does nothing unless the code says { defaultGrants: 'removed' }.
      - name: Remove default grants
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: npx --no -- grafana-rbac remove-default-grants --stack "$STACK" --apply

  drift:
    if: github.event_name == 'schedule' || inputs.job == 'drift'
    runs-on: ubuntu-latest
    environment: production
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v7
        with: { persist-credentials: false }
      - uses: actions/setup-node@v7
        with: { node-version: 24 }

      - name: Synthesize
        run: |
          npm ci
          npx --no -- tsx main.ts

      - name: Compare Grafana with the code
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: npx --no -- grafana-rbac drift --stack "$STACK" --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
