/** A union-find structure. A key that was never joined is a set of its own. */
export class DisjointSets {
  private readonly parents = new Map<string, string>();

  /** Returns the key that stands for the whole set that holds `key`. */
  root(key: string): string {
    const { parents } = this;
    let root = key;
    for (let up = parents.get(root); up !== undefined; up = parents.get(root)) root = up;
    // Pointing every key on the way at the root keeps later searches short.
    for (let at = key; at !== root;) {
      const up = parents.get(at) ?? root;
      parents.set(at, root);
      at = up;
    }
    return root;
  }

  /** Merges the set of `a` into that of `b`. Returns false if they were one set already. */
  join(a: string, b: string): boolean {
    const [one, other] = [this.root(a), this.root(b)];
    if (one !== other) this.parents.set(one, other);
    return one !== other;
  }
}
