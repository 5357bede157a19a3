// What a test file does that proves every folder, through the matcher. Usage: node isolation.cjs TEAMS
const { App, TerraformStack } = require('cdktf');
const { accessMatchers } = require('cdktf-grafana-rbac/testing');
const { members } = require('./constructs.cjs');

const names = Array.from({ length: Number(process.argv[2]) }, (_, index) => `team-${index}`);
const estate = members(new TerraformStack(new App(), 'bench'), { url: 'https://grafana.example.com', names });
// With Grafana's default basic roles, Viewers see every folder's firing alerts.
for (const { folder, team } of estate) accessMatchers.toBeIsolatedTo.call({}, folder, [team]).message();
