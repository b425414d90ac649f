/** Keys in sets that can be joined. A key that was never joined is a set of its own. */
export class DisjointSets {
  private readonly parents = new Map<string, string>();

  root(key: string): string {
    let root = key;
    for (let up = this.parents.get(root); up !== undefined; up = this.parents.get(root)) root = up;
    for (let at = key; at !== root;) {
      const up = this.parents.get(at) as string;
      this.parents.set(at, root);
      at = up;
    }
    return root;
  }

  join(a: string, b: string): void {
    const [one, other] = [this.root(a), this.root(b)];
    if (one !== other) this.parents.set(one, other);
  }
}
