import type { Severity } from '../../model/model';

/** One permission in the hands of one principal. */
export interface RiskGrant {
  /** `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Viewer`. */
  readonly principal: string;
  readonly action: string;
  /** Empty where the action takes none. */
  readonly scope: string;
  /** Whether the same principal may also do this. */
  can(action: string, scope?: string): boolean;
}

export interface RiskRule {
  /** Acknowledgements refer to it, so keep it stable. */
  readonly id: string;
  readonly severity: Severity;
  /** One line on why such a grant is risky. */
  readonly reason: string;
  matches(grant: RiskGrant): boolean;
}
