import type { IConstruct } from 'constructs';
import { InputError } from '../../../support/errors';

// npm installs this package twice when a construct library depends on another version than the app does. Each copy
// has classes of its own and knows only its own constructs. Other releases read this mark, so its shape must stay.
const MARK = Symbol.for('cdktf-grafana-rbac.construct');

interface Mark {
  /** Any value that is unique to the copy. */
  readonly copy: unknown;
  /** Set on a `GrafanaInstance`. */
  readonly instance?: { readonly url?: string };
}

const THIS_COPY = Symbol('this copy');

/** What release 0.1.0, which sets no mark, is known by. */
interface Unmarked {
  readonly _home?: { readonly instance?: unknown };
  readonly declareAction?: unknown;
  readonly state?: { readonly homes?: unknown; readonly props?: { readonly url?: string } };
}

export function markAsOurs(construct: IConstruct, instance?: Mark['instance']): void {
  Object.defineProperty(construct, MARK, { value: { copy: THIS_COPY, instance } satisfies Mark });
}

function otherCopysMark(value: unknown): Mark | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const { [MARK]: mark, _home, declareAction, state } = value as Unmarked & { readonly [MARK]?: Mark };
  if (mark) return mark.copy === THIS_COPY ? undefined : mark;
  if (declareAction && state?.homes) return { copy: '0.1.0', instance: { url: state.props?.url } };
  return _home?.instance ? { copy: '0.1.0' } : undefined;
}

export function isFromOtherCopy(value: unknown): value is IConstruct {
  return otherCopysMark(value) !== undefined;
}

/** Every `GrafanaInstance` of the app that another copy made. */
export function instancesOfOtherCopies({ node }: IConstruct): { construct: IConstruct; url?: string }[] {
  return node.root.node.findAll().flatMap((construct) => {
    const instance = otherCopysMark(construct)?.instance;
    return instance ? { construct, url: instance.url } : [];
  });
}

/** `consequence` completes "so". */
export function twoCopiesMessage(other: IConstruct, consequence = 'it cannot be used here'): string {
  return (
    `There are two copies of cdktf-grafana-rbac, and the other one made ${other.node.path}, so ${consequence}. ` +
    'Find them with "npm ls cdktf-grafana-rbac" and keep one: run "npm dedupe", or make it a peer dependency of ' +
    'the library that brings its own.'
  );
}

export function refuseOtherCopy(value: unknown): void {
  if (isFromOtherCopy(value)) throw new InputError(twoCopiesMessage(value));
}
