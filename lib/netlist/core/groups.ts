/** Things joined in pairs, and what is thereby connected. */
export class Groups<Link> {
  private readonly links = new Map<string, { to: string; link: Link }[]>();

  join(a: string, b: string, link: Link): void {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      if (!this.links.get(from)?.push({ to, link })) this.links.set(from, [{ to, link }]);
    }
  }

  /** All that `start` is connected to, each with the way by which it was first reached. */
  reach(start: string): Map<string, { from: string; link: Link } | undefined> {
    const reached = new Map<string, { from: string; link: Link } | undefined>([[start, undefined]]);
    // A Map's iterator also visits what is added on the way.
    for (const from of reached.keys()) {
      for (const { to, link } of this.links.get(from) ?? []) {
        if (!reached.has(to)) reached.set(to, { from, link });
      }
    }
    return reached;
  }

  /** The fewest links that lead from one to the other, if any do. */
  path(start: string, end: string): Link[] | undefined {
    const reached = this.reach(start);
    if (!reached.has(end)) return undefined;
    const links: Link[] = [];
    for (let way = reached.get(end); way; way = reached.get(way.from)) links.push(way.link);
    return links;
  }
}
