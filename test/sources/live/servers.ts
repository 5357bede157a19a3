import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { onTestFinished, vi } from 'vitest';
import { Client } from '../../../src/sources/live/http/client';
import { readConnection, type Connection, type Environment } from '../../../src/sources/live/http/connection';

export const TOKEN = 'glsa_Secret0123456789';
export const TO_READ_ALL = [
  ...['org.users:read users:*', 'serviceaccounts:read serviceaccounts:*', 'teams:read teams:*'],
  ...['teams.permissions:read teams:*', 'folders:read folders:*', 'folders.permissions:read folders:*'],
  ...['datasources:read datasources:*', 'datasources.permissions:read datasources:*', 'users.roles:read users:*'],
  ...['teams.roles:read teams:*', 'roles:read roles:*'],
];

/** Points the commands at a server, and at nothing that the outer environment names. */
export function connectTo(url: string, auth: string): void {
  for (const name of Object.keys(process.env)) if (name.startsWith('GRAFANA_')) vi.stubEnv(name, undefined);
  vi.stubEnv('GRAFANA_URL', url);
  vi.stubEnv('GRAFANA_AUTH', auth);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export async function connectedStandIn(props?: Parameters<typeof StandInGrafana.start>[0]): Promise<StandInGrafana> {
  const server = await StandInGrafana.start(props);
  onTestFinished(() => server.stop());
  connectTo(server.url, server.token);
  return server;
}

/** Gives the commands a token with these permissions and no basic role. */
export function useToken(server: StandInGrafana, name: string, permissions: string[]): string {
  const { token } = server.addServiceAccount({ name, role: 'None', permissions });
  connectTo(server.url, token);
  return token;
}

export function captureStderr(): () => string {
  const write = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
  onTestFinished(() => write.mockRestore());
  return () => write.mock.calls.map(([text]) => text).join('');
}

/** Returns `127.0.0.1:PORT`. */
export async function listen(server: Server): Promise<string> {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export async function serve(handle: RequestListener): Promise<string> {
  return `http://${await listen(createServer(handle))}`;
}

/** The stand-in, with some answers replaced. `undefined` leaves one alone, and a number is a refusal as Grafana sends it. Returns its URL. */
export async function alter(server: StandInGrafana, change: (url: URL, body: any) => unknown): Promise<string> {
  const front = await serve(async (request, response) => {
    const url = new URL(server.url + request.url);
    const answer = await fetch(url, { headers: { authorization: request.headers.authorization ?? '' } });
    const body = await answer.json();
    const changed = change(url, body);
    response.statusCode = typeof changed === 'number' ? changed : changed === undefined ? answer.status : 200;
    response.end(JSON.stringify(typeof changed === 'number' ? { message: 'No' } : (changed ?? body)));
  });
  connectTo(front, server.token);
  return front;
}

export function withClient<T>(
  env: Environment,
  use: (client: Client) => Promise<T>,
  overrides: Partial<Connection> = {},
): Promise<T> {
  return Client.with({ ...readConnection({ GRAFANA_AUTH: TOKEN, ...env }), ...overrides }, () => {}, use);
}

export function failureOf(attempt: Promise<unknown>): Promise<string> {
  return attempt.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error: Error) => (error.name === 'InputError' ? error.message : Promise.reject(error)),
  );
}
