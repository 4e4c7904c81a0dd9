// The language, library, simulator and emitters in a browser. The page's picture is left in out/browser.png.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { chromiumTest, scratchFolder } from '../support/tools.js';

const PAGE = `<!doctype html><meta charset="utf-8"><body>
<script>onerror = (message) => document.body.append(message)</script><script type="module" src="page.js"></script>`;

let bundle;
beforeAll(async () => {
  // With no externals, an import of one of Node's modules is an error here.
  bundle = await build({
    absWorkingDir: ROOT,
    entryPoints: ['test/release/browser-page.ts'],
    tsconfig: 'tsconfig.json',
    platform: 'browser',
    format: 'esm',
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
});

async function openInChromium(script) {
  const server = createServer(({ url }, response) => {
    response.setHeader('Content-Type', url === '/page.js' ? 'text/javascript' : 'text/html');
    response.end(url === '/page.js' ? script : PAGE);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  mkdirSync(`${ROOT}out`, { recursive: true });
  const { stdout } = await promisify(execFile)('chromium', [
    ...['--headless', '--disable-gpu', '--no-first-run', `--user-data-dir=${scratchFolder()}`],
    ...['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    // Chromium will not start as root with its sandbox.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...['--dump-dom', `--screenshot=${ROOT}out/browser.png`, `http://127.0.0.1:${server.address().port}/`],
  ]);
  return stdout;
}

test('they bundle without Node, the TypeScript compiler or Yosys', () => {
  const files = Object.keys(bundle.metafile.inputs);
  const packages = new Set(files.flatMap((file) => /.*node_modules\/([^/]+)/.exec(file)?.[1] ?? []));
  expect([...packages].sort()).toEqual(['bit-field', 'logidrom', 'onml', 'tspan', 'wavedrom']);
  expect(bundle.warnings).toEqual([]);
});

chromiumTest('Chromium simulates the counter on both engines, and shows its diagram', async () => {
  const page = await openInChromium(bundle.outputFiles[0].text);
  expect(page).toContain('data-found');
  const found = JSON.parse(decodeURIComponent(/data-found="(.*?)"/.exec(page)[1]));
  for (const engine of ['interpreter', 'wasm']) {
    const { labels, ...run } = found[engine];
    expect(run).toEqual({ counts: [0, 1, 2, 2, 3, 4], usedWasm: engine === 'wasm', wavesAreDrawn: true });
    expect(labels.join(' ')).toContain('clk enable count 0 1 2 3 4 full');
  }
  expect(found.verilog).toMatch(/module Counter[^]*output \w+ \[7:0\] count/);
  expect(found.mistake).toMatch(/^GatewrightError: .*enable/);
});
