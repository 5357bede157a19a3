import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StandInGrafanaProps } from 'cdktf-grafana-rbac/testing';
import { reviewOf, scratchDirectory } from '../helpers';
import { startStandIn, Terraform } from './terraform';
import { hasProvider } from './tools';

const PROVIDER = 'terraform {\n required_providers {\n grafana = { source = "grafana/grafana" }\n }\n}\n';

/** A directory for plain HCL, and a stand-in to deploy it to. */
export async function start(props?: StandInGrafanaProps) {
  const server = await startStandIn(props);
  const directory = scratchDirectory();
  const terraform = new Terraform(directory, { GRAFANA_URL: server.url, GRAFANA_AUTH: server.token });
  const write = (hcl: string, folder = '.') => {
    mkdirSync(join(directory, folder), { recursive: true });
    writeFileSync(join(directory, folder, 'main.tf'), PROVIDER + hcl);
  };
  const review = async (hcl: string, ...args: string[]) => {
    write(hcl);
    return reviewOf((await terraform.plan(...args)).path);
  };
  /** For what the stand-in cannot serve. Plan with -refresh=false afterwards. */
  const putInState = async (address: string, attributes: object) => {
    await terraform.succeed('validate');
    const [lock, path] = [join(directory, '.terraform.lock.hcl'), join(directory, 'terraform.tfstate')];
    const provider = `provider["${/provider "(.*)"/.exec(readFileSync(lock, 'utf8'))![1]}"]`;
    const state = existsSync(path)
      ? JSON.parse(readFileSync(path, 'utf8'))
      : { version: 4, serial: 1, lineage: 'l', resources: [] };
    const [type, name] = address.split('.');
    state.resources.push({ mode: 'managed', type, name, provider, instances: [{ attributes }] });
    writeFileSync(path, JSON.stringify(state));
  };
  return { server, terraform, write, review, putInState };
}

export const ROLE_VERSION = hasProvider('4.34.0') ? '' : 'auto_increment_version = true';
export const role = (name: string, permissions = 'permissions { action = "reports:create" }') => `
  resource "grafana_role" "${name}" {
    name = "custom:${name}"
    ${ROLE_VERSION}
    ${permissions}
  }`;
