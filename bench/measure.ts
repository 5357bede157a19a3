import { spawn } from 'node:child_process';
import { join } from 'node:path';

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

/** One whole process. Asynchronous, since the stand-in server answers from this one. */
export function run(command: string, args: string[], env: object = {}, cwd?: string): Promise<Cost> {
  const started = performance.now();
  // Extra certificates slow every start of Node, which would flatter the ratios against bare Node.
  const outer = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith('GRAFANA_') && name !== 'NODE_EXTRA_CA_CERTS'),
  );
  const child = spawn(command, args, {
    cwd,
    env: { ...outer, CHECKPOINT_DISABLE: '1', ...env },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  let [errors, kilobytes] = ['', ''];
  child.stderr?.on('data', (chunk: Buffer) => (errors += chunk.toString()));
  child.stdio[3]?.on('data', (chunk: Buffer) => (kilobytes += chunk.toString()));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      if (code === 0) resolve({ seconds: (performance.now() - started) / 1000, megabytes: Number(kilobytes) / 1024 });
      else reject(new Error(`${command} ${args.join(' ')} exited with ${code}: ${errors.slice(-2000)}`));
    });
  });
}

/** The median cost of each Node command. They take turns, so that a busy moment hits all alike. */
export async function sideBySide(rounds: number, commands: string[][], env: object = {}): Promise<Cost[]> {
  const costs = commands.map((): Cost[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, args] of commands.entries()) {
      costs[index]?.push(await run(process.execPath, ['--require', join(__dirname, 'peak-memory.cjs'), ...args], env));
    }
  }
  const median = (values: number[]): number => values.sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
  return costs.map((all) => ({
    seconds: median(all.map(({ seconds }) => seconds)),
    megabytes: median(all.map(({ megabytes }) => megabytes)),
  }));
}
