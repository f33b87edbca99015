/**
 * For walking one graph from many starts in linear time. Each walk gives what it reaches, nearest first, but for what
 * `mostVisits` earlier walks have reached. It need not look behind such a node, as those walks did.
 */
export function rationedWalk<Node>(
  next: (node: Node) => Iterable<Node>,
  mostVisits: number,
): (starts: Iterable<Node>) => Set<Node> {
  const visits = new Map<Node, number>();
  return (starts) => {
    const reached = new Set<Node>();
    const visit = (node: Node): void => {
      const count = visits.get(node) ?? 0;
      if (count >= mostVisits || reached.has(node)) return;
      visits.set(node, count + 1);
      reached.add(node);
    };
    for (const start of starts) visit(start);
    for (const node of reached) for (const neighbour of next(node)) visit(neighbour);
    return reached;
  };
}
