// One benchmark estate, as a cdktf app of its own process.
// Usage: node estate.cjs '{"style":"constructs"|"by-hand","shape":"teams"|"holders","size":N,"outdir":…,"url":…}'
// "referenced": the folders exist already. "change": one edited line, for the reviews.
const { App, LocalBackend, TerraformStack } = require('cdktf');

const options = JSON.parse(process.argv[2]);
const { style, shape = 'teams', size, outdir, url = 'https://grafana.example.com' } = options;
const app = new App({ outdir });
const stack = new TerraformStack(app, 'bench');
new LocalBackend(stack, { path: `${outdir}/state` });

const names = Array.from({ length: size }, (_, index) => `team-${index}`);
require(`./${style}.cjs`)[shape](stack, { ...options, url, names });
app.synth();
