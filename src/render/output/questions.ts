import type { Decision, WhoCan } from '../../access/questions/decide';
import type { Permission } from '../../catalog/permission';

/** What an answer repeats of its question. A question about an action has only `instance`. */
interface AskedQuestion {
  /** The Grafana instance, with the organization where that is not the default one. */
  readonly instance: string;
  /** The ability that was asked about. */
  readonly ability?: string;
  /** For an ability on a folder, the folder's uid. */
  readonly folder?: string;
  /** What the ability was asked on. */
  readonly resource?: {
    readonly kind: 'folder' | 'dashboard' | 'data source' | 'service account' | 'contact point' | 'policy tree';
    readonly uid: string;
  };
}

/** What `grafana-rbac can --format json` prints. */
export interface CanOutput {
  /** Whether every answer in `instances` allows it. */
  readonly allowed: boolean;
  /** One answer for each organization that has the principal and the resource. */
  readonly instances: readonly CanAnswer[];
}

/** The answer of `can` for one organization. */
export interface CanAnswer extends AskedQuestion, Decision {
  /** Who was asked about, such as `team:sre` or `basic:Viewer`. */
  readonly principal: string;
  /** Why the answer may mislead, although it is right. */
  readonly caution?: string;
}

/** What `grafana-rbac who-can --format json` prints. */
export interface WhoCanOutput {
  /** One answer for each organization that has the resource. */
  readonly instances: readonly WhoCanAnswer[];
}

/** The answer of `who-can` for one organization. */
export interface WhoCanAnswer extends AskedQuestion, WhoCan {
  /** Why the answer may mislead, although it is right. */
  readonly cautions?: readonly string[];
}

/** What `grafana-rbac roles --format json` prints. `permissions` is `null` where Grafana does not publish them. */
export type RolesOutput = readonly {
  readonly name: string;
  readonly uid: string;
  readonly permissions: readonly Permission[] | null;
}[];

/** What `grafana-rbac roles NAME --format json` prints. */
export interface RoleOutput {
  /** Such as `fixed:reports:reader` or `basic:viewer`. */
  readonly name: string;
  /** Its uid. A Grafana that was installed before 10.2 has other uids for fixed roles. */
  readonly uid: string;
  /** All that the role holds. */
  readonly permissions: readonly Permission[];
}
