import { STATUS_CODES, type IncomingMessage } from 'node:http';
import { messageOf } from '../../../support/errors';
import type { StandInFault, StandInRequest } from '../props';
import { Refusal } from '../refusal';
import { routesOf } from '../routes/all';
import { health } from '../routes/instance';
import { MAIN_ORG_ID, type ServerStore } from '../store/server-store';
import { authenticate, requestedOrgId } from './authenticate';
import { Fields } from './body';
import { Faults } from './faults';
import { findRoute, type Route } from './router';

interface Answer {
  readonly status: number;
  readonly body: unknown;
  readonly retryAfterSeconds?: number | undefined;
}

export interface Exchange extends Answer {
  readonly record: StandInRequest;
}

interface Incoming {
  readonly method: string;
  readonly path: string;
  readonly query: URLSearchParams;
  readonly authorization: string | undefined;
  readonly orgId: number | undefined;
  readonly body: string | undefined;
}

/** Turns a request into its answer in one synchronous step, so that no two requests interleave. */
export class Api {
  readonly faults = new Faults();
  private readonly routes: readonly Route[];

  constructor(
    private readonly store: ServerStore,
    private readonly basePath: string,
  ) {
    this.routes = routesOf(store);
  }

  exchange({ method = '', url = '', headers }: IncomingMessage, body: string | undefined): Exchange {
    const [fullPath = ''] = url.split('?', 1);
    const query = new URLSearchParams(url.slice(fullPath.length));
    const isServed = fullPath.startsWith(`${this.basePath}/`);
    const path = isServed ? fullPath.slice(this.basePath.length) : fullPath;
    const { authorization } = headers;
    const incoming = { method, path, query, authorization, orgId: requestedOrgId(headers, query), body };

    const answer = isServed ? this.answerWithFaults(incoming) : failure(new Refusal(404, 'Not found'));
    const tokenOrgId = this.store.serviceAccountTokens.get(authorization?.split(' ')[1] ?? '')?.organization.id;
    const orgId = incoming.orgId ?? tokenOrgId ?? MAIN_ORG_ID;
    return { ...answer, record: { method, path, orgId, status: answer.status } };
  }

  private answerWithFaults(incoming: Incoming): Answer {
    const fault = this.faults.take(incoming.method, incoming.path);
    if (!fault) return this.answer(incoming);
    if (fault.afterHandling) this.answer(incoming);
    return injected(fault);
  }

  private answer({ method, path, query, authorization, orgId, body }: Incoming): Answer {
    const { store } = this;
    if (method === 'GET' && path === '/api/health') return { status: 200, body: health(store) };
    try {
      const caller = authenticate(store, authorization, orgId);
      const { route, parameters } = findRoute(this.routes, method, path);
      const call = { store, organization: caller.organization, caller, query, body: Fields.parse(body) };
      return { status: route.status, body: route.handle(call, ...parameters) };
    } catch (error) {
      return failure(error instanceof Refusal ? error : new Refusal(500, `The stand-in failed: ${messageOf(error)}`));
    }
  }
}

function failure({ status, message, details }: Refusal): Answer {
  return { status, body: { message, traceID: '', ...details } };
}

function injected({ status, retryAfterSeconds }: StandInFault): Answer {
  return { ...failure(new Refusal(status, `${STATUS_CODES[status] ?? 'Failed'} (injected)`)), retryAfterSeconds };
}
