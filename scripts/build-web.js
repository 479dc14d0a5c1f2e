// Bundles what runs in browsers: the script inside saved reports, and dist/browser/.
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { notices } from './notices.js';

const common = { bundle: true, minify: true, target: 'es2022', metafile: true, logLevel: 'warning' };

await buildViewer();
await buildBrowserFolder();

async function buildViewer() {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ['bindings/report/page/viewer.ts'],
    format: 'iife',
    write: false,
  });
  const script = `${outputFiles[0].text}/*\n${notices(metafile).replaceAll('*/', '* /')}*/`;
  if (/<\/script|<!--/i.test(script))
    throw new Error('The viewer holds text that would end its <script> early.');
  const sha256 = createHash('sha256').update(script).digest('base64');
  const module = `export const VIEWER_SCRIPT = ${JSON.stringify(script)};\nexport const VIEWER_SHA256 = '${sha256}';\n`;
  for (const folder of ['bindings/generated', 'dist/generated']) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/viewer.js`, module);
  }
}

/**
 * The library as plain modules, and the workbench. They are one build so that they share its chunks: what the
 * code imports on demand, such as HDF5, is a chunk of its own and is shipped once.
 */
async function buildBrowserFolder() {
  const outdir = 'dist/browser';
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    ...common,
    entryPoints: {
      raincolumn: 'bindings/index.ts',
      scatter: 'web/scatter.ts',
      workbench: 'web/main.ts',
      'workbench-worker': 'web/worker.ts',
    },
    outdir,
    format: 'esm',
    splitting: true,
    // HDF5's code is embedded as text, which escapes would make half as long again.
    charset: 'utf8',
    banner: { js: '// Licences: LICENSES.txt' },
  });
  for (const name of ['index.html', 'icon.svg']) copyFileSync(`web/${name}`, `${outdir}/${name}`);
  const { STYLE } = await import('../dist/report/page/style.js');
  writeFileSync(`${outdir}/workbench.css`, STYLE + readFileSync('web/workbench.css', 'utf8'));
  const own = `== raincolumn ==\n\n${readFileSync('LICENSE', 'utf8')}`;
  writeFileSync(`${outdir}/LICENSES.txt`, `${own}\n${notices(metafile)}`);
}
