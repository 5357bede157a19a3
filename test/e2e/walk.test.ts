import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reviewOf, scratchDirectory } from '../helpers';
import { startStandIn, Terraform } from './terraform';
import { hasProvider } from './tools';
import { firstCode, OPTIONAL, STACKS, subjectOf, type Code, type List } from './walk/code';
import { CODE_EDITS, filteredList, LONE_EDITS, nextCode } from './walk/code-edits';
import { synthesize } from './walk/declare';
import { Dice } from './walk/dice';
import { expectedState, listsWritten, type WrittenList } from './walk/expected';
import { gainsBetween, howShown } from './walk/gains';
import { HAND_EDITS, People } from './walk/hand-edits';
import { nameOf, see, type Seen } from './walk/seen';

const STEPS = Number(process.env.WALK_STEPS ?? 6);
const SEED = Number(process.env.WALK_SEED ?? 1);

class Walk {
  readonly counts: Record<string, number> = {};
  private readonly root = scratchDirectory();
  private readonly outdir = join(this.root, 'cdktf.out');
  private readonly people: People;
  private earlier?: Code;
  private code: Code;
  private written: WrittenList[] = [];

  constructor(
    server: People['server'],
    private readonly auth: string,
    private readonly orgs: number[],
    private readonly dice: Dice,
  ) {
    this.people = new People(server, orgs);
    this.code = firstCode(orgs);
    server.addDataSource({ uid: 'logs', name: 'Logs', type: 'loki' });
    server.onRequest = ({ method, path }) => {
      if (method === 'GET') return;
      const { grants, labelRules = {} } = this.logs();
      const open = Object.keys(grants).filter((holder) => holder.startsWith('team:') && !labelRules[holder]);
      expect(open, `Query without a label rule, after ${method} ${path}`).toEqual([]);
    };
  }

  /** Returns what it did. */
  async edit(): Promise<string[]> {
    const { dice, orgs } = this;
    const done: string[] = [];
    const note = (name: string, result: unknown) =>
      result && this.count(name) && done.push(`${name} ${JSON.stringify(result)}`);
    if (this.earlier && dice.below(3) === 0) {
      const name = dice.pick([...Object.keys(LONE_EDITS), ...Array(4).fill('switch list')]);
      if (note(name, LONE_EDITS[name]!(this.code, dice, orgs, this.namesMissing))) return done;
    }
    for (let left = this.earlier ? dice.pick([0, 0, 2, 3, 4]) : 0; left > 0; left--) {
      const name = dice.pick([...Object.keys(HAND_EDITS), 'come or go', 'come or go', 'grant']);
      note(`by hand: ${name}`, await HAND_EDITS[name]!(this.people, dice, dice.pick(orgs), this.code));
    }
    const names = [...Object.keys(CODE_EDITS), ...Array(8).fill('give'), 'take away', 'members', 'groups', 'rename'];
    for (let left = this.earlier ? 1 + dice.below(5) : 45; left > 0; left--) {
      const name = dice.pick(names);
      // Nothing can be renamed before it is deployed.
      const isNew = !this.earlier || done.some((each) => each.startsWith('new principal'));
      if (name !== 'rename' || !isNew) note(name, CODE_EDITS[name]!(this.code, dice, orgs, this.namesMissing));
    }
    for (const name of dice.some(['drop filtered team', 'drop filtered team', 'filter team']))
      note(name, CODE_EDITS[name]!(this.code, dice, orgs, this.namesMissing));
    this.mendTeamLists();
    if (!hasProvider('4.36.0')) this.mendGroups();
    return done;
  }

  async deploy(isByCodeAlone: boolean): Promise<void> {
    const { code, earlier, people, outdir } = this;
    const kept = join(this.root, 'earlier.out');
    rmSync(kept, { recursive: true, force: true });
    for (const file of earlier ? ['manifest.json', ...STACKS.map((each) => `stacks/${each}/cdk.tf.json`)] : []) {
      cpSync(join(outdir, file), join(kept, file));
    }
    synthesize(code, people.server.url, this.root, outdir);

    const before = this.see();
    for (const stack of STACKS) await this.deployStack(stack);
    const after = this.see();
    const deploy = { earlier, code, before, after, isSkipped: people.isSkipped, written: this.written };
    expect(after).toEqual(expectedState(deploy));
    this.written = listsWritten(deploy, after);
    const rules = Object.entries(filteredList(code).filters).map(([key, { anyOf }]) => [
      nameOf(code.principals[key]!),
      anyOf,
    ]);
    expect(this.logs().labelRules ?? {}).toEqual(Object.fromEntries(rules));
    for (const stack of STACKS) await this.terraform(stack).expectEmptyPlan();
    if (earlier && isByCodeAlone) this.expectShown('directories', await reviewOf(kept, outdir), before, after);
    [this.earlier, this.code] = [code, nextCode(code)];
  }

  private async deployStack(stack: string): Promise<void> {
    const terraform = this.terraform(stack);
    const before = this.see();
    const { path, changes } = await terraform.plan();
    const review = await reviewOf(path);
    const writes = changes.filter(({ name, type }) => name === 'grafana_logs' && type.startsWith('grafana_'));
    if (writes.length > 0 && this.dice.below(2) === 0) {
      const isOfRules = this.dice.pick(writes).type.endsWith('_lbac_rules');
      this.people.server.failNext({
        status: 400,
        ...(isOfRules ? { method: 'PUT', path: /lbac/ } : { method: 'POST', path: /datasources\/logs/ }),
      });
      expect((await terraform.run(['apply', '-input=false', 'tfplan'])).output).toContain('injected');
      this.count('applies that failed midway');
      await terraform.plan();
    }
    await terraform.succeed('apply', '-input=false', 'tfplan');
    this.expectShown('plan', review, before, this.see());
  }

  private expectShown(input: string, review: any, before: Seen, after: Seen): void {
    for (const gain of this.orgs.flatMap((org) => gainsBetween(before, after, org, this.people.users(org)))) {
      const how = howShown(review, after, gain);
      const lines = review.changes.map(({ instance, text }: any) => `${instance}: ${text}`).join('\n');
      expect(how, `The review of the ${input} misses ${JSON.stringify(gain)}. It says:\n${lines}\n`).toBeDefined();
      this.count(`gains in ${input}, shown as ${how}`);
    }
  }

  /** The manual's remedies for somebody who is in a team in another way than the code is about to say. */
  private mendTeamLists(): void {
    const teams = Object.values(this.see().principals);
    for (const each of Object.values(this.code.principals)) {
      const team = teams.find(({ org, name }) => org === each.org && name === (each.renamedFrom ?? each.name));
      if (each.kind !== 'team' || !team) continue;
      const unsynced = (emails?: string[]) => emails?.filter((email) => !team.synced.includes(email));
      Object.assign(each, { members: unsynced(each.members), admins: unsynced(each.admins) });
      if (!hasProvider('4.42.0')) continue;
      if (each.members?.some((email) => team.admins.includes(email))) each.admins ??= [];
      if (each.admins?.some((email) => team.members.includes(email))) each.members ??= [];
    }
  }

  /** The manual's remedies where the provider cannot list teams, and so cannot import the groups of one that it made. */
  private mendGroups(): void {
    const teams = Object.values(this.see().principals);
    for (const [key, each] of Object.entries(this.code.principals)) {
      const team = teams.find(({ org, name }) => org === each.org && name === (each.renamedFrom ?? each.name));
      if (!each.groups || this.earlier?.principals[key]?.groups || !team?.groups.length) continue;
      if (each.renamedFrom) each.groups = undefined;
      else each.adopt = true;
    }
  }

  /** The manual lets no list open while the variable names it, or one of its holders. */
  private namesMissing = (list: List): boolean => {
    const holders = Object.keys(list.entries).flatMap((key) => this.code.principals[key] ?? []);
    return [subjectOf(this.code, list), ...holders.map(nameOf)].some((each) =>
      this.people.namesMissing(list.org, each),
    );
  };

  private terraform(stack: string): Terraform {
    const missing = this.orgs.flatMap((org) =>
      OPTIONAL.filter((each) => this.people.namesMissing(org, each)).map(
        (each) => `grafana/${org === 1 ? '' : `org${org}/`}${each}`,
      ),
    );
    const env = { GRAFANA_AUTH: this.auth, TF_VAR_grafana_rbac_missing: JSON.stringify(missing) };
    return new Terraform(join(this.outdir, 'stacks', stack), env);
  }

  private logs() {
    return this.people.server.state().dataSources.find(({ uid }) => uid === 'logs')!;
  }

  private see(): Seen {
    return see(this.people.server, this.orgs);
  }

  private count(what: string): number {
    return (this.counts[what] = (this.counts[what] ?? 0) + 1);
  }
}

test.each([
  ['basic auth and two organizations', true],
  ['a token', false],
])(
  `${STEPS} random steps from seed ${SEED}, with %s`,
  async (_, hasBasicAuth) => {
    const server = await startStandIn({ adminEmail: 'admin@localhost' });
    const orgs = hasBasicAuth ? [1, server.addOrganization('Second')] : [1];
    const dice = new Dice(SEED * 2 + Number(hasBasicAuth));
    const walk = new Walk(server, hasBasicAuth ? server.basicAuth : server.token, orgs, dice);
    for (let step = 1; step <= STEPS; step++) {
      const done = await walk.edit();
      if (process.env.WALK_STEPS) console.log(`Step ${step}\n  ${done.join('\n  ')}`);
      await walk.deploy(!done.some((each) => each.startsWith('by hand'))).catch((error) => {
        error.message = `Step ${step}, after:\n${done.join('\n')}\n\n${error.message}`;
        throw error;
      });
    }
    if (process.env.WALK_STEPS) console.log(walk.counts);
    expect(walk.counts['gains in plan, shown as permission']).toBeGreaterThan(STEPS);
  },
  STEPS * 120_000,
);
