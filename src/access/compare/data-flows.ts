import type { DataFlow } from '../../model/comparison';
import type { Risk } from '../risk/findings';
import { bareChange, type Change, type Direction } from './change';

const DIRECTIONS: Readonly<Record<DataFlow['effect'], Direction>> = {
  starts: 'widens',
  alters: 'widens',
  stops: 'narrows',
  'may alter': 'unproven',
  imported: 'unproven',
  'new secret': 'none',
};

const ACCEPT = 'If that is meant, pass it with --accept.';

const RULES = {
  public: { rule: 'publish-data', severity: 'high', reason: `Shows data to people who do not sign in. ${ACCEPT}` },
  outside: {
    rule: 'send-data-outside',
    severity: 'high',
    reason: `Sends data to a domain that nothing here named before. ${ACCEPT}`,
  },
  other: {
    rule: 'redirect-data',
    severity: 'medium',
    reason: 'Whoever is at the other end needs no right in Grafana.',
  },
} as const;

export function flowChange(instance: string, flow: DataFlow): Change {
  const { address, effect, exposure = 'other' } = flow;
  const direction = DIRECTIONS[effect];
  const findings: Risk[] =
    direction === 'widens' ? [{ ...RULES[exposure], holder: '', via: address, source: address, permissions: [] }] : [];
  return bareChange({ instance, step: flow, direction, findings, severity: findings[0]?.severity, address });
}
