import type { Caller } from '../caller';
import { Refusal } from '../refusal';
import type { ServerStore } from '../store/server-store';
import type { Organization } from '../store/organization';
import type { Fields } from './body';

export interface Call {
  readonly store: ServerStore;
  readonly organization: Organization;
  readonly caller: Caller;
  readonly query: URLSearchParams;
  readonly body: Fields;
}

/** Takes the values of the path's `:parameters` in order, and returns the response body. */
export type Handler = (call: Call, ...parameters: string[]) => unknown;

export interface Route {
  readonly method: string;
  readonly segments: readonly string[];
  readonly handle: Handler;
  readonly status: number;
}

/** `pattern` is a method and a path below `/api`, or one from `/apis`. Of two routes that match, the earlier wins. */
export function route(pattern: `${string} /${string}`, handle: Handler, status = 200): Route {
  const [method = '', path = ''] = pattern.split(' ');
  return { method, segments: (path.startsWith('/apis/') ? path : `/api${path}`).split('/'), handle, status };
}

export function findRoute(
  routes: readonly Route[],
  method: string,
  path: string,
): { route: Route; parameters: string[] } {
  const given = path.replace(/\/$/, '').split('/');
  const route = routes.find(
    (candidate) =>
      candidate.method === method &&
      candidate.segments.length === given.length &&
      candidate.segments.every((segment, index) => segment.startsWith(':') || segment === given[index]),
  );
  if (!route) throw new Refusal(404, 'Not found: the stand-in has no such route');
  return { route, parameters: given.filter((_, index) => route.segments[index]?.startsWith(':')).map(decode) };
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Refusal(400, 'The path is not validly encoded.');
  }
}
