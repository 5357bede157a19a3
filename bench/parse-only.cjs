// The least that any review of these output directories must do: read and parse their Terraform.
const { readFileSync } = require('node:fs');

for (const directory of process.argv.slice(2))
  JSON.parse(readFileSync(`${directory}/stacks/bench-0/cdk.tf.json`, 'utf8'));
