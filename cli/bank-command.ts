// `bank`: a memory made to order.
import { extname, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { memoryFor } from '../designs/memory/made-to-order/memory-for.js';
import { type MemoryOrder, PATTERN_FORMS } from '../designs/memory/made-to-order/order.js';
import { GatewrightError } from '../dsl/index.js';
import { toLayoutSvg, toLayoutText, toVerilog } from '../emit/index.js';
import { NETWORKS } from '../lib/memory/networks.js';
import { Output } from './files.js';
import { collect, wholeNumber } from './flags.js';
import { note } from './printing.js';

interface Flags extends Pick<MemoryOrder, 'banks' | 'dataWidth' | 'network' | 'laneOrder' | 'searchBudget'> {
  readonly array: Pick<MemoryOrder, 'rows' | 'columns'>;
  readonly pattern: string[];
  readonly layout?: string;
  readonly output?: string;
}

function arraySize(text: string): Flags['array'] {
  const [, rows = '1', columns] = /^(?:(\d+)x)?(\d+)$/.exec(text) ?? [];
  if (!columns) throw new InvalidArgumentError('Write it as ROWSxCOLUMNS, such as 64x64, or as one length.');
  return { rows: Number(rows), columns: Number(columns) };
}

async function bank({ array, pattern: patterns, layout, output, ...order }: Flags): Promise<void> {
  if (layout !== undefined && extname(layout).toLowerCase() !== '.svg')
    throw new GatewrightError(`--layout writes SVG, so ${layout} must end in .svg.`);
  if (layout !== undefined && output !== undefined && resolve(layout) === resolve(output))
    throw new GatewrightError(`-o and --layout both name ${layout}.`);
  const [verilogFile, layoutFile] = [new Output(output), layout === undefined ? undefined : new Output(layout)];
  const made = await memoryFor({ ...order, ...array, patterns });
  if (made.verdict !== 'conflictFree') throw new GatewrightError(made.summary.join('\n'));
  const heading = made.summary.map((line) => `// ${line}\n`).join('');
  verilogFile.commit(`${heading}\n${toVerilog(made.circuit)}`);
  layoutFile?.commit(toLayoutSvg(made.layout));
  note([toLayoutText(made.layout), '', ...made.summary]);
}

export function addBankCommand(program: Command): void {
  program
    .command('bank')
    .description('find, prove and write a memory that serves given access patterns in one pass each')
    .requiredOption('--banks <n>', 'banks, and words in an access: a power of two from 2 to 64', wholeNumber)
    .requiredOption('--array <size>', 'ROWSxCOLUMNS, or one length', arraySize)
    .requiredOption('--pattern <pattern>', `${PATTERN_FORMS}; may be repeated`, collect)
    .option('--data-width <bits>', 'bits in a word; 32 by default', wholeNumber)
    .addOption(
      new Option('--network <kind>', 'by default omega if it will do, or else a crossbar').choices([
        'auto',
        ...NETWORKS,
      ]),
    )
    .addOption(
      new Option('--lane-order <order>', '`free` may reorder lanes, to avoid a crossbar').choices(['given', 'free']),
    )
    .option('--search-budget <steps>', 'give up after this many; 2000000 by default', wholeNumber)
    .option('--layout <file.svg>', 'also draw the layout as SVG')
    .option('-o, --output <file>', 'write the Verilog to a file, not to standard output')
    .action(bank);
}
