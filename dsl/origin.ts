/** A call stack, captured cheaply and decoded only when a name or a location is wanted. */
export interface Origin {
  stack?: unknown;
  sites?: readonly Site[];
}

/** A position in a source file, after source maps. Equal positions are the same object. */
export interface Site {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Enough to see from a language call, through a few helpers and `map` callbacks, to the circuit's body. */
const NAMING_FRAMES = 10;

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- the type that captureStackTrace takes
export function captureOrigin(below: Function, frames = NAMING_FRAMES): Origin {
  const origin: Origin = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = frames;
  Error.captureStackTrace?.(origin, below);
  Error.stackTraceLimit = limit;
  return origin;
}

const sitesByPosition = new Map<string, Site | undefined>();

function parseFrame(text: string): Site | undefined {
  const frame = text.trim().replace(/^at (async )?/, '');
  const place = frame.endsWith(')') ? frame.slice(frame.indexOf('(') + 1, -1) : frame;
  const match = /^(.+):(\d+):(\d+)$/.exec(place);
  if (!match || match[1].startsWith('node:')) return undefined;
  const file = match[1].startsWith('file://')
    ? decodeURIComponent(new URL(match[1]).pathname).replace(/^\/(?=[A-Za-z]:)/, '')
    : match[1];
  return { file: file.replaceAll('\\', '/'), line: Number(match[2]), column: Number(match[3]) };
}

/** Source maps are slow, so each distinct position goes through the runtime's own formatter just once. */
function decode(frame: NodeJS.CallSite | string): Site | undefined {
  const key =
    typeof frame === 'string' ? frame : `${frame.getFileName()}:${frame.getLineNumber()}:${frame.getColumnNumber()}`;
  if (!sitesByPosition.has(key)) {
    const text = typeof frame === 'string' ? frame : String(Error.prepareStackTrace?.(new Error(), [frame]) ?? frame);
    sitesByPosition.set(key, parseFrame(text.slice(text.lastIndexOf('\n') + 1)));
  }
  return sitesByPosition.get(key);
}

function rawFrames(origin: Origin): readonly (NodeJS.CallSite | string)[] {
  const formatter = Error.prepareStackTrace;
  Error.prepareStackTrace = (_error, frames) => frames;
  try {
    const { stack } = origin;
    return Array.isArray(stack) ? stack : String(stack).split('\n');
  } finally {
    Error.prepareStackTrace = formatter;
  }
}

/** Call stacks as a tree from the innermost frame outward, so that equal stacks share one list of sites. */
interface Stack {
  readonly sites: readonly Site[];
  readonly callers: Map<unknown, Map<number, Stack>>;
}

const EMPTY_STACK: Stack = { sites: [], callers: new Map() };

function withCaller(stack: Stack, frame: NodeJS.CallSite | string): Stack {
  const [file, position] = typeof frame === 'string' ? [frame, 0] : [frame.getFileName(), frame.getPosition()];
  const inFile = stack.callers.get(file) ?? new Map<number, Stack>();
  let longer = inFile.get(position);
  if (!longer) {
    longer = { sites: stack.sites.concat(decode(frame) ?? []), callers: new Map() };
    stack.callers.set(file, inFile.set(position, longer));
  }
  return longer;
}

/** The positions of an origin's calls, innermost first, without the runtime's own frames. */
export function sitesOf(origin: Origin | undefined): readonly Site[] {
  if (!origin) return EMPTY_STACK.sites;
  if (!origin.sites) {
    origin.sites = rawFrames(origin).reduce(withCaller, EMPTY_STACK).sites;
    origin.stack = undefined;
  }
  return origin.sites;
}

let packageRoot: string | undefined;

/** A site's path within this package, such as `lib/fifo.ts`, or undefined for anyone else's code. */
export function pathInPackage(site: Site): string | undefined {
  packageRoot ??= sitesOf(captureOrigin(captureOrigin, 1))[0]?.file.replace(/dsl\/origin\.[jt]s$/, '') ?? '\0';
  const path = site.file.startsWith(packageRoot) ? site.file.slice(packageRoot.length) : '';
  return /^(dsl|lib|sim|emit|tools|designs|cli)\//.test(path) ? path : undefined;
}

/** `file:line:column` of the innermost call in the user's own code. */
export function locate(origin: Origin | undefined): string | undefined {
  const site = sitesOf(origin).find((each) => !pathInPackage(each) && !each.file.includes('/node_modules/'));
  if (!site) return undefined;
  const folder = `${globalThis.process?.cwd?.().replaceAll('\\', '/')}/`;
  return `${site.file.startsWith(folder) ? site.file.slice(folder.length) : site.file}:${site.line}:${site.column}`;
}
