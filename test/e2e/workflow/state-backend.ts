import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Keeps one state for Terraform's `http` backend, on loopback. Returns its address. */
export async function startStateBackend(): Promise<string> {
  let state: string | undefined;
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') state = await text(request);
    response.writeHead(state === undefined ? 404 : 200).end(request.method === 'GET' ? state : undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/state`;
}
