import { afterAll, describe, test } from 'vitest';
import type { Server } from '../../src/sources/live/server';
import { describeServer, reasonToSkip, Session, type Needs } from './session';
import { openTargets } from './target';

/** Declares a test, which is skipped with the reason where its needs are not met. It cleans up after itself. */
export type Assume = (title: string, needs: Needs, check: (session: Session) => Promise<void>) => void;

/** Declares the tests once for the server that the variables name, or else for each stand-in. */
export async function onEachServer(declare: (assume: Assume, server: Server) => void): Promise<void> {
  for (const target of await openTargets(process.env)) {
    afterAll(() => target.stop());
    const server = await describeServer(target);
    const assume: Assume = (title, needs, check) =>
      test(title, async ({ skip, onTestFinished }) => {
        const reason = reasonToSkip(target, server, needs);
        if (reason) skip(reason);
        const session = new Session(target, server);
        onTestFinished(() => session.cleanUp());
        await check(session);
      });
    describe(`${target.label} (${server.version}, ${server.edition})`, () => declare(assume, server));
  }
}
