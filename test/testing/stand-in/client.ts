import { onTestFinished } from 'vitest';
import { StandInGrafana, type StandInGrafanaProps } from '../../../src/testing/stand-in';

export interface Reply {
  status: number;
  body: any;
  headers: Headers;
}

/** Takes a method and a path below `/api`, such as `GET /teams/search`, or one from `/apis`. */
export type Client = (request: string, body?: unknown) => Promise<Reply>;

export const ROLES = '/access-control/roles';

export function clientOf(server: StandInGrafana, headers: Record<string, string>): Client {
  return async (request, body) => {
    const [method, path] = request.split(' ');
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const response = await fetch(server.url + (path!.startsWith('/apis/') ? path : `/api${path}`), {
      method,
      headers,
      body: text,
    });
    return { status: response.status, body: await response.json(), headers: response.headers };
  };
}

export function withToken(server: StandInGrafana, token: string, orgId?: number): Client {
  return clientOf(server, { authorization: `Bearer ${token}`, ...orgHeader(orgId) });
}

export function asAdmin(server: StandInGrafana, orgId?: number): Client {
  return clientOf(server, { authorization: `Basic ${btoa(server.basicAuth)}`, ...orgHeader(orgId) });
}

/** A new service account that holds these permissions and nothing else. */
export function holding(server: StandInGrafana, ...permissions: string[]): Client {
  const name = `weak-${server.state().serviceAccounts.length}`;
  return withToken(server, server.addServiceAccount({ name, role: 'None', permissions }).token);
}

export async function start(props?: StandInGrafanaProps): Promise<{ server: StandInGrafana; api: Client }> {
  const server = await StandInGrafana.start(props);
  onTestFinished(() => server.stop());
  return { server, api: withToken(server, server.token) };
}

export function pluck(items: any[], field: string): unknown[] {
  return items.map((item) => item[field]);
}

function orgHeader(orgId?: number): Record<string, string> {
  return orgId === undefined ? {} : { 'x-grafana-org-id': String(orgId) };
}
