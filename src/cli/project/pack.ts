import { execSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toJson } from '../../render/json';
import { InputError, messageOf } from '../../support/errors';
import { undoingOnInterrupt } from '../../support/interrupt';
import { whyUnwritten } from '../../support/write-file';
import { note } from '../outcome';
import { OWN_ROOT, ownManifest } from '../own-package';

/** The package that is running, as a tarball that npm installs. It needs no network. */
export async function packOwnPackage(): Promise<Buffer> {
  if (__filename.endsWith('.ts')) {
    note('Building the package, since it runs from its source.');
    npm('run build', OWN_ROOT);
  }
  const copy = join(tmpdir(), `grafana-rbac-${randomUUID()}`);
  const removeCopy = (): void => rmSync(copy, { recursive: true, force: true });
  return undoingOnInterrupt(removeCopy, () => packIn(copy)).finally(removeCopy);
}

function packIn(copy: string): Buffer {
  const manifest = ownManifest();
  try {
    mkdirSync(copy, { mode: 0o700 });
    for (const name of [...manifest.files, 'README.md'].filter((each) => existsSync(join(OWN_ROOT, each))))
      cpSync(join(OWN_ROOT, name), join(copy, name), { recursive: true });
    // Some releases of npm run "prepare" in spite of --ignore-scripts, and an installed package cannot build itself.
    writeFileSync(join(copy, 'package.json'), toJson({ ...manifest, scripts: undefined }));
  } catch (error) {
    throw new InputError(
      `${copy}: cannot be written: ${whyUnwritten(error)}. Mend that, or set TMPDIR. Nothing was written.`,
    );
  }
  npm('pack --pack-destination=. --dry-run=false', copy);
  return readFileSync(join(copy, `${manifest.name}-${manifest.version}.tgz`));
}

// Through a shell, since npm is a script on Windows. No input of the user's is in the command.
function npm(command: string, cwd: string): void {
  try {
    execSync(`npm ${command} --offline --no-update-notifier --loglevel=error`, { cwd, stdio: 'pipe' });
  } catch (error) {
    throw new InputError(
      `init needs npm, to put a copy of this package into the project. Nothing was written.\n${messageOf(error).trim()}`,
    );
  }
}
