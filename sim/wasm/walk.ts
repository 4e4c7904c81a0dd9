/** Visits the nodes of a graph once each, over any number of calls. */
export class Walk<T extends { readonly id: number }> {
  private seen = new Uint8Array(1024);

  /** `enter` gives the node to visit in place of the one reached, if any. */
  constructor(
    private readonly childrenOf: (node: T) => readonly T[],
    private readonly enter: (node: T) => T | undefined,
  ) {}

  private isNew({ id }: T): boolean {
    if (id >= this.seen.length) {
      const earlier = this.seen;
      (this.seen = new Uint8Array(2 * id)).set(earlier);
    }
    if (this.seen[id]) return false;
    this.seen[id] = 1;
    return true;
  }

  /** The nodes below `roots` that are not yet visited, children first. */
  from(roots: readonly T[]): T[] {
    const order: T[] = [];
    const path: T[] = [];
    const children = [roots];
    const nexts = [0];
    for (let top = 0; top > 0 || nexts[0] < roots.length;) {
      if (nexts[top] === children[top].length) order.push(path[top--]);
      else {
        const node = this.enter(children[top][nexts[top]++]);
        if (!node || !this.isNew(node)) continue;
        path[++top] = node;
        children[top] = this.childrenOf(node);
        nexts[top] = 0;
      }
    }
    return order;
  }
}
