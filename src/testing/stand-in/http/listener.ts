import { once, setMaxListeners } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Exchange } from './api';
import { readBody } from './body';

const LOOPBACK = '127.0.0.1';

export interface Responder {
  latencyMs(): number;
  exchange(request: IncomingMessage, body: string | undefined): Exchange;
}

/** The socket side: a free port on loopback. */
export class Listener {
  private readonly stopping = new AbortController();
  // Idle connections stay open, since closing one races with a client that is about to reuse it.
  private readonly server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    // What fails here is a client that hung up, or a stop during the wait.
    this.serve(request, response).catch(() => response.destroy());
  });

  constructor(private readonly responder: Responder) {
    setMaxListeners(0, this.stopping.signal);
  }

  /** Resolves to the origin. */
  async start(): Promise<string> {
    await once(this.server.listen(0, LOOPBACK), 'listening');
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}`;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const received = await readBody(request);
    const latencyMs = this.responder.latencyMs();
    if (latencyMs > 0) await sleep(latencyMs, undefined, { signal: this.stopping.signal });
    const { status, body, retryAfterSeconds } = this.responder.exchange(request, received);
    if (retryAfterSeconds !== undefined) response.setHeader('Retry-After', retryAfterSeconds);
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
  }
}
