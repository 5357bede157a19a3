import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import type { Environment } from '../../src/sources/live/http/connection';

/** The Grafana that the contract is held against. */
export interface Target {
  readonly url: string;
  /** A token, or `user:password`. */
  readonly auth: string;
  readonly mayEditBasicRoles: boolean;
  /** Without a licence the tests are then to fail, and not to be skipped. */
  readonly expectsLicence: boolean;
  readonly label: string;
  stop(): Promise<void>;
}

const [URL_NAME, AUTH_NAME] = ['CONTRACT_GRAFANA_URL', 'CONTRACT_GRAFANA_AUTH'];
const STAND_INS = [
  { version: '11.6', edition: 'oss' },
  { version: '12.4', edition: 'oss' },
  { version: '13.3', edition: 'enterprise' },
] as const;

function isYes(env: Environment, name: string): boolean {
  if (env[name] && env[name] !== 'yes') throw new Error(`Set ${name} to "yes", or leave it unset.`);
  return env[name] === 'yes';
}

async function standIn(props: (typeof STAND_INS)[number]): Promise<Target> {
  const server = await StandInGrafana.start({ ...props, adminEmail: 'admin@localhost' });
  return {
    url: server.url,
    auth: server.basicAuth,
    mayEditBasicRoles: true,
    expectsLicence: props.edition === 'enterprise',
    label: 'the stand-in, which is not Grafana',
    stop: () => server.stop(),
  };
}

/** These tests write, so they never read `GRAFANA_URL` or `GRAFANA_AUTH`, which may name a Grafana that matters. */
export async function openTargets(env: Environment): Promise<Target[]> {
  const [url, auth] = [env[URL_NAME]?.trim(), env[AUTH_NAME]?.trim()];
  const mayEditBasicRoles = isYes(env, 'CONTRACT_EDIT_BASIC_ROLES');
  const expectsLicence = isYes(env, 'CONTRACT_EXPECT_LICENCE');
  if (!url && !auth) return Promise.all(STAND_INS.map(standIn));
  if (!url || !auth) throw new Error(`Set both ${URL_NAME} and ${AUTH_NAME}, or neither to test the stand-in.`);
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (
    !parsed ||
    !/^https?:$/.test(parsed.protocol) ||
    parsed.username ||
    parsed.password ||
    parsed.search ||
    parsed.hash
  ) {
    throw new Error(
      `Give ${URL_NAME} as Grafana's root URL, like http://localhost:3000, and the credentials in ${AUTH_NAME}.`,
    );
  }
  if (!/^\P{Cc}+$/u.test(auth) || (!auth.includes(':') && !/^[\x21-\x7e]+$/.test(auth))) {
    throw new Error(`Give ${AUTH_NAME} as a token or as user:password, on one line.`);
  }
  const root = parsed.origin + parsed.pathname.replace(/\/+$/, '');
  return [{ url: root, auth, mayEditBasicRoles, expectsLicence, label: root, stop: async () => {} }];
}
