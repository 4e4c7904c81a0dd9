// Decides which of a module's nodes are declared, and under which identifier.
import {
  type Instance,
  isSigned,
  isState,
  liveNodes,
  type Memory,
  type Module,
  type ModuleNames,
  Namespace,
  namesOf,
  type Node,
  type Port,
  type Scalar,
} from '../../dsl/backend.js';
import { argumentsNeedingNames, standsAlone } from './expressions.js';
import { identifier, KEYWORDS } from './syntax.js';

export interface Declared {
  readonly name: string;
  readonly shape: Scalar | undefined;
  readonly comment: string | undefined;
  /** The port that it is, if it is declared in the header. */
  readonly port: Port | undefined;
}

export function isSignedName({ shape }: Pick<Declared, 'shape'>): boolean {
  return shape !== undefined && isSigned(shape);
}

export class VerilogNames {
  readonly live: readonly Node[];
  readonly source: ModuleNames;
  readonly declared = new Map<Node, Declared>();
  readonly parts = new Map<Memory | Instance, string>();
  private readonly namespace: Namespace;
  private readonly uses: Uint32Array;
  private readonly mustDeclare = new Set<Node>();
  /** For a node without a name, the name of something that it feeds. */
  private readonly hints: (string | undefined)[] = [];

  /** `reserved` holds the clocks, resets and pins, which are ports too. */
  constructor(
    private readonly module: Module,
    reserved: readonly string[],
  ) {
    this.live = liveNodes(module, true);
    this.source = namesOf(module);
    this.uses = new Uint32Array(module.nodes.length);
    const { signals, memories, instances } = this.source;
    const wanted = [...signals, ...memories.values(), ...instances.values(), ...module.ports].map(({ name }) => name);
    const unusable = new Set([...KEYWORDS, ...reserved, module.name]);
    this.namespace = new Namespace([...unusable, ...wanted]);
    const usable = (name: string) => (unusable.has(name) ? this.namespace.claim(name) : name);

    for (const [part, { name }] of [...memories, ...instances]) this.parts.set(part, usable(name));
    const ports = new Map(module.ports.map((port) => [port.name, port]));
    for (const port of module.ports) if (port.direction === 'input') this.declarePort(port, undefined);
    for (const { name, node, comment } of signals) {
      const port = ports.get(name);
      if (port?.node === node) this.declarePort(port, comment);
    }
    for (const { name, node, shape, comment } of signals) {
      if (node.kind !== 'const' && !this.declared.has(node))
        this.declared.set(node, { name: usable(name), shape, comment, port: undefined });
    }
    for (const port of module.ports) this.declarePort(port, undefined);
    this.countUses();
  }

  private declarePort(port: Port, comment: string | undefined): void {
    const { node, name, shape } = port;
    if (node.kind !== 'const' && !this.declared.has(node))
      this.declared.set(node, { name: identifier(name), shape, comment, port });
  }

  private countUses(): void {
    const { module, hints } = this;
    const use = (node: Node, hint: string | undefined, needsName = false) => {
      if (node.kind === 'const') return;
      this.uses[node.id]++;
      hints[node.id] ??= hint;
      if (needsName) this.mustDeclare.add(node);
    };
    for (const memory of module.memories) {
      const name = this.parts.get(memory);
      for (const { address, data, enables } of memory.writes) {
        const isRepeated = enables.length > 1 || memory.readDuringWrite === 'new';
        use(address, `${name}_address`, true);
        use(data, `${name}_data`, isRepeated);
        for (const enable of enables) use(enable, `${name}_write`);
      }
    }
    for (const instance of module.instances) {
      instance.drivers.forEach(
        (driver, port) => driver && use(driver, `${this.parts.get(instance)}_${instance.module.ports[port].name}`),
      );
    }
    for (const { fires, message, kind } of module.checks) {
      use(fires, kind);
      for (const part of message) if (typeof part !== 'string') use(part.node, kind, part.shape.kind === 'enum');
    }
    // Registers and wires come before what drives them, so they pass on their names first.
    const isDrivenLater = (node: Node) => node.kind === 'reg' || node.kind === 'wire';
    for (const node of [
      ...this.live.filter(isDrivenLater),
      ...this.live.filter((each) => !isDrivenLater(each)).reverse(),
    ]) {
      const declared = this.declared.get(node);
      const hint = declared ? (declared.port?.name ?? declared.name) : hints[node.id];
      const needNames = argumentsNeedingNames(node);
      for (const arg of node.args) use(arg, hint, needNames.includes(arg));
    }
  }

  claim(wanted: string): string {
    return this.namespace.claim(wanted);
  }

  hintFor(node: Node): string {
    const declared = this.declared.get(node);
    return declared?.port?.name ?? declared?.name ?? this.hints[node.id] ?? 'logic';
  }

  /** Whether a node without a name of its own still cannot be written in place. */
  needsDeclaration(node: Node): boolean {
    if (isState(node) || node.kind === 'wire' || node.kind === 'instanceOutput' || standsAlone(node)) return true;
    return this.mustDeclare.has(node) || (this.uses[node.id] > 1 && node.kind !== 'slice');
  }

  declare(node: Node): Declared {
    let declared = this.declared.get(node);
    if (!declared) {
      let wanted = `${this.hintFor(node)}_${node.kind}`;
      if (node.kind === 'instanceOutput')
        wanted = `${this.parts.get(node.instance)}_${node.instance.module.ports[node.port].name}`;
      if ('memory' in node) wanted = `${this.parts.get(node.memory)}_word`;
      this.declared.set(
        node,
        (declared = { name: this.claim(wanted), shape: undefined, comment: undefined, port: undefined }),
      );
    }
    return declared;
  }
}
