// One benchmark estate, as a cdktf app of its own process.
// Usage: node estate.cjs '{"style":"constructs"|"by-hand","shape":"teams"|"members"|"holders","size":N,"outdir":…,"url":…}'
// "referenced": the folders exist already. "change": one edited line, for the reviews. "stacks": how many to split it into.
const { App, LocalBackend, TerraformStack } = require('cdktf');

const options = JSON.parse(process.argv[2]);
const { style, shape = 'teams', size, stacks = 1, outdir, url = 'https://grafana.example.com' } = options;
const app = new App({ outdir });
const all = Array.from({ length: size }, (_, index) => `team-${index}`);

for (let index = 0; index < stacks; index++) {
  const stack = new TerraformStack(app, `bench-${index}`);
  new LocalBackend(stack, { path: `${outdir}/state-${index}` });
  const names = all.slice((index * size) / stacks, ((index + 1) * size) / stacks);
  require(`./${style}.cjs`)[shape](stack, { ...options, url, names });
}
app.synth();
