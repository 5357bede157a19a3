# For a project from "grafana-rbac init". To deploy, its stack "grafana" needs remote state, and the repository needs a
# GitHub environment "production" with the variable GRAFANA_URL and the secret GRAFANA_AUTH.
name: Grafana access

on:
  pull_request:
  push:
    branches: [main]

env:
  CHECKPOINT_DISABLE: '1'

jobs:
  review:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    concurrency:
      group: grafana-review-${{ github.event.number }}
      cancel-in-progress: true
    steps:
      - uses: actions/checkout@v4
        with: { path: before, ref: '${{ github.event.pull_request.base.sha }}', persist-credentials: false }
      - uses: actions/checkout@v4
        with: { path: after, persist-credentials: false }
      - uses: actions/setup-node@v4
        with: { node-version: 24 }

      - name: Synthesize both sides
        run: for side in before after; do (cd "$side"; npm ci; npx tsx main.ts); done

      - name: Review
        working-directory: after
        run: |
          npx grafana-rbac review ../before/cdktf.out cdktf.out --format markdown > ../review.md
          cat ../review.md >> "$GITHUB_STEP_SUMMARY"

      - name: Comment
        # A fork's token cannot write. Its review is in the job's summary.
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          ISSUES: repos/${{ github.repository }}/issues
          NUMBER: ${{ github.event.number }}
        run: |
          ours='.[] | select(.user.login == "github-actions[bot]" and (.body | startswith("## Grafana access review"))) | .id'
          id=$(gh api --paginate "$ISSUES/$NUMBER/comments" --jq "$ours" | tail -n 1)
          if [ -n "$id" ]; then
            gh api --silent --method PATCH "$ISSUES/comments/$id" --field body=@review.md
          else
            gh api --silent "$ISSUES/$NUMBER/comments" --field body=@review.md
          fi

      - name: Test
        working-directory: after
        run: |
          npx tsc
          npx vitest run

      - name: Gate
        working-directory: after
        run: npx grafana-rbac review ../before/cdktf.out cdktf.out --fail-on high

  deploy:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    environment: production
    permissions:
      contents: read
    # One at a time, and never cancelled halfway.
    concurrency:
      group: grafana-deploy
      cancel-in-progress: false
    env:
      STACK: cdktf.out/stacks/grafana
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - uses: hashicorp/setup-terraform@v3
        with: { terraform_wrapper: false }
      - run: npm ci
      - run: npx tsx main.ts

      - name: Refuse a state that would be lost with the runner
        run: |
          if jq -e .terraform.backend.local "$STACK/cdk.tf.json" > /dev/null; then
            echo "::error::The stack keeps its state in a local file. Give it a backend in main.ts, such as S3Backend."
            exit 1
          fi

      - name: Plan
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: |
          npx grafana-rbac preflight --stack grafana
          terraform -chdir="$STACK" init -input=false
          terraform -chdir="$STACK" plan -input=false -out=tfplan
          terraform -chdir="$STACK" show -json tfplan > "$RUNNER_TEMP/plan.json"

      # Only the plan shows hand edits, the values of variables and what modules hold.
      - name: Review the plan
        run: npx grafana-rbac review "$RUNNER_TEMP/plan.json" --format markdown --fail-on high >> "$GITHUB_STEP_SUMMARY"

      - name: Apply that plan
        env:
          GRAFANA_URL: ${{ vars.GRAFANA_URL }}
          GRAFANA_AUTH: ${{ secrets.GRAFANA_AUTH }}
        run: terraform -chdir="$STACK" apply -input=false tfplan
