import { spawn } from 'node:child_process';
import { once } from 'node:events';

export interface Started {
  url: string;
  pid: number;
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** A developer's own settings must not point a test or a benchmark at a real source. */
const SOURCE_SETTING = /^(SNOWFLAKE_|DUCKDB_|FEED_|LOGS_|OIDC_|FANLINE_|VERCEL)/;

export function cleanEnv(settings: Record<string, string> = {}): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !SOURCE_SETTING.test(name));
  return { ...Object.fromEntries(inherited), ...settings } as NodeJS.ProcessEnv;
}

/** Runs a Node program until it prints its address. */
export async function startProgram(
  args: string[],
  settings?: Record<string, string>,
  cwd?: string,
): Promise<Started> {
  const child = spawn(process.execPath, args, { env: cleanEnv(settings), cwd });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const take = (text: Buffer): void => {
      output += text.toString();
      const address = /(?:http|ws):\/\/[\w.:[\]/-]+(?=\s)/.exec(output);
      if (address) resolve(address[0]);
    };
    child.stdout.on('data', take);
    child.stderr.on('data', (text: Buffer) => (output += text.toString()));
    void exited.then(() => reject(new Error(`${args.join(' ')} ended before it listened:\n${output}`)));
  });
  return {
    url,
    pid: child.pid!,
    output: () => output,
    async stop(signal = 'SIGKILL') {
      child.kill(signal);
      await exited;
    },
  };
}

/** The built dashboard, on a free port. */
export function startDashboard(settings?: Record<string, string>): Promise<Started> {
  return startProgram(['dist/fanline.js', 'serve', '--port', '0'], settings);
}
