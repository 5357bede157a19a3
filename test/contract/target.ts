import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import type { Environment } from '../../src/sources/live/http/connection';

/** The Grafana that the contract is held against. */
export interface Target {
  readonly url: string;
  /** A token, or `user:password`. */
  readonly auth: string;
  readonly mayEditBasicRoles: boolean;
  readonly label: string;
  stop(): Promise<void>;
}

const [URL_NAME, AUTH_NAME, BASIC_ROLES_NAME] = [
  'CONTRACT_GRAFANA_URL',
  'CONTRACT_GRAFANA_AUTH',
  'CONTRACT_EDIT_BASIC_ROLES',
];

/** These tests write, so they never read `GRAFANA_URL` or `GRAFANA_AUTH`, which may name a Grafana that matters. */
export async function openTarget(env: Environment): Promise<Target> {
  const [url, auth, optIn] = [env[URL_NAME]?.trim(), env[AUTH_NAME]?.trim(), env[BASIC_ROLES_NAME]];
  if (optIn && optIn !== 'yes') throw new Error(`Set ${BASIC_ROLES_NAME} to "yes", or leave it unset.`);
  if (!url && !auth) {
    const server = await StandInGrafana.start();
    const stop = () => server.stop();
    return {
      url: server.url,
      auth: server.basicAuth,
      mayEditBasicRoles: true,
      label: 'the stand-in, which is not Grafana',
      stop,
    };
  }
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
  return { url: root, auth, mayEditBasicRoles: optIn === 'yes', label: root, stop: async () => {} };
}
