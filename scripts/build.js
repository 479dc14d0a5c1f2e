// Builds everything that the package ships, with nothing but Node.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

function run(script, ...args) {
  execFileSync(process.execPath, [script, ...args], { stdio: ['ignore', 2, 2] });
}

// In a clone, the first `npx raincolumn` prepares the package again; what `npm ci` built will do.
if (
  process.env.npm_command === 'exec' &&
  process.env.npm_lifecycle_event === 'prepare' &&
  existsSync('dist/cli/main.js')
)
  process.exit(0);

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
mkdirSync('bindings/generated', { recursive: true });
writeFileSync('bindings/generated/version.ts', `export const VERSION: string = '${version}';\n`);
run('scripts/build-core.js');
run('scripts/embed-extended.js');
rmSync('dist', { recursive: true, force: true });
run('node_modules/typescript/bin/tsc', '--noCheck');
run('scripts/build-web.js');
run('scripts/build-programs.js');
