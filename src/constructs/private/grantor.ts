import { findBasicRole } from '../../catalog/names';
import type { PrincipalKey } from '../../model/principal';
import { quote } from '../../support/words';
import type { BasicRole } from '../basic-role';
import type { Holder } from '../principals';
import type { Declarations } from './declarations';
import { noteChange } from './home';
import { Member } from './member';

/** Who can be granted a level on a folder or data source. */
export type Grantee = Holder | BasicRole | 'Viewer' | 'Editor' | 'Admin';

export interface AcknowledgeOptions {
  /** The id of the risk rule. */
  readonly rule: string;
  /** Whose finding it is. Another holder's is a finding of its own. Only a `BasicRole` may leave this out. */
  readonly holder?: Grantee;
  /** Why the risk is accepted. Reviews and reports show it. */
  readonly reason: string;
}

/** Something that gives access: a role, a folder or data source with its grants, or a team with its admins. */
export abstract class Grantor extends Member {
  private readonly acknowledgements: AcknowledgeOptions[] = [];

  /** Accepts one finding of a risk rule. It then neither warns at synthesis nor trips `--fail-on high` or `critical`. */
  acknowledge(options: AcknowledgeOptions): this {
    this.acknowledgements.push(options);
    noteChange();
    return this;
  }

  /** @internal Each pair is a `viaKey`, and the holder where the construct implies one. */
  _declareAcknowledgements(
    declarations: Declarations,
    vias: readonly (readonly [via: string, holder?: PrincipalKey])[],
  ): void {
    for (const options of this.acknowledgements) {
      declarations.checkProps(options, ['rule', 'holder', 'reason']);
      const [rule, reason] = [declarations.text('rule', options.rule), declarations.text('reason', options.reason)];
      for (const [via, implied] of vias) {
        const holder = implied ?? (options.holder && this._keyOf(options.holder, declarations, true));
        const orgId = implied ? undefined : (options.holder instanceof Member ? options.holder : this)._home.orgId;
        if (holder)
          declarations.model.acknowledgements.push({ rule, holder, via, reason, orgId, place: declarations.place });
        else if (!options.holder)
          declarations.error(
            'acknowledgement-without-holder',
            `The acknowledgement of ${quote(rule)} needs the "holder" whose finding it is.`,
            rule,
          );
      }
    }
  }

  /** @internal Undefined, after saying why, for what is no principal of this organization. */
  _keyOf(grantee: unknown, declarations: Declarations, anyOrganization = false): PrincipalKey | undefined {
    const basic = typeof grantee === 'string' ? findBasicRole(grantee) : undefined;
    if (basic) return `basic:${basic}`;
    if (Array.isArray(grantee)) {
      declarations.error('not-a-principal', 'A list is not a principal. Spread it: assignTo(...holders).');
      return undefined;
    }
    if (!(grantee instanceof Member) || !('_key' in grantee)) {
      const given =
        grantee instanceof Member ? grantee.node.path : typeof grantee === 'string' ? quote(grantee) : typeof grantee;
      declarations.error('not-a-principal', `${given} is not a principal. Pass a Team, User or ServiceAccount.`, given);
      return undefined;
    }
    const key = grantee._key as PrincipalKey;
    return this._accepts(grantee, declarations, { anyOrganization: anyOrganization || key.startsWith('basic:') })
      ? key
      : undefined;
  }
}
