import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('tsc accepts and refuses exactly what types.fixture.ts says', () => {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile).config,
    ts.sys,
    root,
  );
  const fixture = `${root}test/dsl/types.fixture.ts`;
  const program = ts.createProgram([fixture], options);
  const diagnostics = program.getSemanticDiagnostics(program.getSourceFile(fixture));
  const lineOf = ({ file, start }) => file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line].trim();
  expect(
    diagnostics.map((each) => `${lineOf(each)}: ${ts.flattenDiagnosticMessageText(each.messageText, ' ')}`),
  ).toEqual([]);
});
