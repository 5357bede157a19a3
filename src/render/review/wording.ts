import type { Caveat, Direction } from '../../access/compare/change';
import type { Part, Phrase } from './phrase';

type Counted = (amount: number) => string;

/** A review and a drift are one comparison, told in two ways. */
export interface Wording {
  readonly title: string;
  readonly nothing: string;
  readonly noun: string;
  readonly gets: string;
  readonly loses: string;
  readonly joins: string;
  readonly leaves: string;
  readonly can: string;
  readonly cannot: string;
  readonly gains: string;
  readonly moves: string;
  /** For a level or a basic role that takes the place of another. */
  readonly exchanges: (from: Part, to: Part) => Phrase;
  readonly becomes: string;
  readonly ceases: string;
  /** Each follows a number. */
  readonly counts: Readonly<Record<Direction | 'unclear', Counted>>;
  /** What stands before a change of `unclear`. Absent where those are no risk. */
  readonly unclear?: string;
}

const either =
  (one: string, many: string): Counted =>
  (amount) =>
    amount === 1 ? one : many;

export const REVIEW: Wording = {
  title: 'Grafana access review',
  nothing: 'No change in access.',
  noun: 'change',
  gets: 'gets',
  loses: 'loses',
  joins: 'joins',
  leaves: 'leaves',
  can: 'can now',
  cannot: 'can no longer',
  gains: 'gains',
  moves: 'moves',
  exchanges: (from, to) => [{ verb: 'goes from ' }, from, ' to ', to],
  becomes: 'becomes',
  ceases: 'stops being',
  counts: {
    widens: either('widens access', 'widen access'),
    narrows: either('narrows access', 'narrow access'),
    none: either('has no effect', 'have no effect'),
    unproven: either('cannot be checked before the apply', 'cannot be checked before the apply'),
    unclear: either('is not understood', 'are not understood'),
  },
  unclear: 'not understood',
};

export const DRIFT: Wording = {
  ...REVIEW,
  title: 'Grafana access drift',
  nothing: 'No drift: Grafana has the access that the code states.',
  noun: 'difference',
  gets: 'has',
  loses: 'lacks',
  joins: 'is in',
  leaves: 'is not in',
  can: 'can',
  cannot: 'cannot',
  gains: 'has',
  moves: 'has moved',
  exchanges: (from, to) => [{ verb: 'has ' }, to, ' instead of ', from],
  becomes: 'is',
  ceases: 'is not',
  counts: {
    ...REVIEW.counts,
    widens: either('gives more than the code', 'give more than the code'),
    narrows: either('gives less than the code', 'give less than the code'),
    unclear: either('gives nobody anything', 'give nobody anything'),
  },
  unclear: undefined,
};

export const CAVEATS: Readonly<Record<Caveat, string>> = {
  'team may hold more': 'the team may hold more than can be seen here',
  'account may hold more': 'the account may hold more than can be seen here',
  'role is only stated': "the role's permissions are only what the code says they are",
  'basic role not known': 'the server chooses its basic role',
  'lower role may hold more': 'it gains whatever was given elsewhere to the lower role alone',
  'held by default': 'its basic role is taken to have the defaults: what was removed there is a gain too',
  'editors can edit rules': 'those who are Editors can then edit its alert rules too',
  'viewers can read rules': 'those who are Viewers can then read its alert rules too',
  'contact points keep default grants':
    "each contact point's own default grant stays, until remove-default-grants removes it",
  'policy trees keep default grants':
    "each policy tree's own default grant stays, until remove-default-grants removes it",
  'folder may have hand grants': 'that folder is not private: whoever was given a grant on it by hand gains this too',
  'folder has default grants':
    'that folder is not private: Viewers and Editors gain this by default, and so does whoever was given a grant by hand',
  'no default grants at the top': 'it gets no default grants there, so only Admins and its own grants reach it',
  'other roles may name it': 'a role elsewhere that names the new name reaches it too',
  'adopting shows who': 'with adopt: true on the account, a plan shows who',
  'at the next sign-in': 'at the next sign-in',
  'rule goes before the grant':
    'its Query goes only after the rule, or not at all if the apply fails: take Query away in an earlier deploy',
  guess: 'a guess',
  'acknowledgement outgrown': 'this goes beyond what was acknowledged: list the new scopes there',
};
