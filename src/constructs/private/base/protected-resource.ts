import { defaultGrants } from '../../../model/grants';
import { viaKey, type Grant, type Resource } from '../../../model/model';
import type { CallSite } from '../../../support/call-site';
import type { Grantee } from '../../principals';
import { recordCall } from '../diagnostics/calls';
import type { Declarations } from '../diagnostics/declarations';
import { AccessSource, isAboutHolder } from './access-source';
import { Journal } from './journal';

type Fields = Omit<Resource, 'grants' | 'place'> & Partial<Pick<Resource, 'grants'>>;

/** A folder or data source: something with a permission list of its own. */
export abstract class ProtectedResource<Level extends string> extends AccessSource {
  private readonly grants = new Journal<{ level: Level; grantee: Grantee; call: CallSite }>(this);

  /** Gives each of them a level. A grant to Viewer does not reach Editors. */
  grant(level: Level, ...grantees: Grantee[]): this {
    const call = recordCall(this, (problem) =>
      problem.code === 'no-such-level' || problem.code === 'not-in-version'
        ? problem.subject === level
        : isAboutHolder(problem, grantees),
    );
    for (const grantee of grantees) this.grants.add({ level, grantee, call });
    return this;
  }

  /** @internal `defaults` adds Grafana's default grants, which restores them on a resource that was private. */
  _declareResource(declarations: Declarations, fields: Fields, defaults: boolean): void {
    const { place } = declarations;
    const grants = this.grants.entries.flatMap(({ level, grantee, call }): Grant[] => {
      const holder = declarations.inCall(call, () => this._keyOf(grantee, declarations));
      return holder ? [{ holder, level, place }] : [];
    });
    for (const grant of defaults ? defaultGrants(fields.kind) : []) grants.push({ ...grant, place });
    declarations.organization.resources.push({ ...fields, grants: [...grants, ...(fields.grants ?? [])], place });
    this._declareAcknowledgements(declarations, [[viaKey(fields.kind, fields.uid)]]);
  }
}
