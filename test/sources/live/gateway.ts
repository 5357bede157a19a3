import type { ServerResponse } from 'node:http';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { serve } from './servers';

export interface Reply {
  readonly status: number;
  readonly text: string;
}

/** Answers in place of the server. `reply` passes the request on, and gives the server's own answer. */
export type Fault = (response: ServerResponse, reply: () => Promise<Reply>) => unknown;

const answering =
  (status: number, text: string, headers = {}): Fault =>
  (response) =>
    response.writeHead(status, headers).end(text);
const page = (title: string) => `<html><body><h1>${title}</h1></body></html>`;
const firstHalf = ({ text }: Reply) => text.slice(0, text.length / 2);

/** Those that a second try may not meet again. */
export const PASSING_FAULTS: Record<string, Fault> = {
  'a 500': answering(500, '{"message":"Internal server error"}'),
  "a gateway's 502": answering(502, page('Bad Gateway')),
  'a 429': answering(429, '{"message":"Too many requests"}'),
  'a dropped connection': (response) => response.destroy(),
  'an answer that breaks off': async (response, reply) => {
    const whole = await reply();
    response.writeHead(200, { 'content-length': Buffer.byteLength(whole.text) });
    response.write(firstHalf(whole), () => response.destroy());
  },
  'half an answer, ended in good order': async (response, reply) => response.end(firstHalf(await reply())),
  'an empty answer': answering(200, ''),
};

export const LASTING_FAULTS: Record<string, Fault> = {
  'a login page': answering(200, page('Sign in')),
  'a redirect': answering(302, '', { location: '/login' }),
  "another program's JSON": answering(200, '{"status":"ok"}'),
  'an expired token': answering(401, '{"message":"Invalid API key"}'),
  "a gateway's 403": answering(403, page('Forbidden')),
  "a gateway's 404": answering(404, 'default backend - 404'),
};

/** Refusals in Grafana's own form. On some routes they are an answer. */
export const REFUSALS: Record<string, Fault> = {
  "Grafana's 403": answering(403, '{"message":"Access denied"}'),
  "Grafana's 404": answering(404, '{"message":"Not found"}'),
};

/** `GET /api/teams/:id/members` for every team, and so on. */
export function routeOf(method: string, url: string): string {
  const { pathname, searchParams } = new URL(url, 'http://gateway');
  const path = pathname
    .replace(/\/\d+(?=\/|$)/, '/:id')
    .replace(/(access-control\/(?!user\/)\w+|dashboards\/uid)\/(?!:id)[^/]+/, '$1/:uid')
    .replace(/(api\/folders)\/(?!k6-app)[^/]+/, '$1/:uid')
    .replace(/builtInRoles\/\w+/, 'builtInRoles/:role');
  const variant = searchParams.get('type') ?? ['parentUid', 'includeHidden'].find((name) => searchParams.has(name));
  return `${method} ${path}${variant ? `?${variant}` : ''}`;
}

/** A proxy on loopback in front of a stand-in. It remembers what it read, until somebody writes or calls `forget`. */
export class Gateway {
  url = '';
  readonly routes = new Set<string>();
  faultFor: (route: string, url: string) => Fault | undefined = () => undefined;
  private readonly remembered = new Map<string, Reply>();

  /** `trim` may shorten an answer, as it comes from the server. */
  static async before(server: StandInGrafana, trim = (_route: string, body: any) => body): Promise<Gateway> {
    const gateway = new Gateway();
    gateway.url = await serve(async (request, response) => {
      const { method = '', url = '', headers } = request;
      const route = routeOf(method, url);
      const body = Buffer.concat(await request.toArray());
      const reply = async (): Promise<Reply> => {
        const key = `${headers.authorization} ${url}`;
        if (method !== 'GET') gateway.forget();
        else if (gateway.remembered.has(key)) return gateway.remembered.get(key)!;
        const init = { method, headers: { authorization: headers.authorization! }, ...(body.length > 0 && { body }) };
        const answer = await fetch(server.url + url, init);
        const result = { status: answer.status, text: JSON.stringify(trim(route, await answer.json())) };
        if (method === 'GET') gateway.remembered.set(key, result);
        return result;
      };
      gateway.routes.add(route);
      const fault = gateway.faultFor(route, url);
      if (fault) return fault(response, reply);
      const { status, text } = await reply();
      response.writeHead(status).end(text);
    });
    return gateway;
  }

  forget(): void {
    this.remembered.clear();
  }
}
