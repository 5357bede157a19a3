import type { Severity } from '../../model/model';

/** One permission in the hands of one principal. */
export interface RiskGrant {
  /** `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Viewer`. */
  readonly principal: string;
  /** Such as `alert.rules:write`. */
  readonly action: string;
  /** Empty where the action takes none. */
  readonly scope: string;
  /** Whether the same principal may also do this. */
  can(action: string, scope?: string): boolean;
}

/** A rule that marks some permissions as risky, at synthesis and in reviews. */
export interface RiskRule {
  /** Acknowledgements refer to it, so keep it stable. */
  readonly id: string;
  /** How grave a match is. `--fail-on` can stop at `medium`, `high` or `critical`. */
  readonly severity: Severity;
  /** One line on why such a grant is risky. */
  readonly reason: string;
  /** Whether this permission, in these hands, is risky. */
  matches(grant: RiskGrant): boolean;
}
