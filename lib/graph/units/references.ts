import type { Identifier, Node } from "estree";
import { endOf, literalOf, memberTaken, startOf, walk } from "../../formats/estree";
import { search } from "../../sourcemap/binary-search";
import type { TableRequest } from "../../toolchains/table-syntax";
import type { Wanted } from "./linker";
import type { Span } from "./owners";
import type { Scope } from "./scope";
import { claim, type Script } from "./script";
import { exportPicked, hasOwnFirstToken, isNeededAtOnce, isScriptUrl, makesNamespace } from "./shapes";
import { type LinkKind, NONE } from "./unit";

/** A unit whose references are yet to be followed. */
export interface CutUnit {
  unit: number;
  node: Node;
  free: readonly Identifier[];
  /** If it holds code of other modules: all its spans, and the unit that each belongs to. */
  pieces?: (Span & { unit: number })[];
  /** It is `exports = require(id)`, so its users say what they want of the exports. */
  isAlias?: boolean;
}

type KindOf = (node: Node, ancestors: readonly Node[]) => LinkKind;

/** Links a unit, and the code inlined in it, to all that they mention. Tells whether an id was computed. */
export function followReferences(script: Script, scope: Scope, cut: CutUnit): { computed: LinkKind | null } {
  const { units, linker, owners, ran } = script;
  const free = new Set<Node>(cut.free);
  const { role } = units.all[cut.unit];
  const isDeclaration = role !== "effect";
  let inlined: { unit: number; end: number } | undefined;
  const nesting = cut.pieces && new Nesting(script, cut.unit, cut.pieces);
  let computed: LinkKind | null = null;

  const kindOf: KindOf = (node, ancestors) => {
    const isNeeded = ran ? ran[owners.offsetOf(startOf(node))] : isNeededAtOnce(node, ancestors, isDeclaration);
    return isNeeded ? "needs" : "uses";
  };
  const wantedOf = ({ value }: TableRequest, ancestors: readonly Node[]): Wanted => {
    if (!value) return "all";
    if (value === cut.node) return "effects";
    const parent = ancestors[ancestors.lastIndexOf(value) - 1];
    return cut.isAlias && parent === cut.node ? "code" : wantedFrom(value, parent);
  };

  walk(cut.node, (node, ancestors) => {
    // A minifier declares the variables of inlined code far from that code, in the function around it.
    const isLocal = node.type === "Identifier" ? !free.has(node) : node.type.startsWith("VariableDeclara");
    const outer = nesting?.enter(node, ancestors, isLocal ? null : kindOf) ?? cut.unit;
    // A namespace that is used once is inlined like anything else.
    if (role !== "namespace" && makesNamespace(node)) {
      inlined = { unit: units.addInside(scope.container, "namespace", NONE), end: endOf(node) };
      units.link(outer, inlined.unit, kindOf(node, ancestors));
      claim(script, inlined.unit, startOf(node), inlined.end);
    }
    const from = inlined && startOf(node) < inlined.end ? inlined.unit : outer;
    if (node.type === "ImportExpression") {
      const file = script.fileAt(literalOf(node.source) ?? "");
      const name = exportPicked(node, ancestors);
      if (file !== undefined) linker.request(from, { file }, name ? { name } : "all", "loads");
    } else if (node.type === "Literal" || node.type === "TemplateLiteral") {
      const file = script.assetAt(literalOf(node) ?? "");
      if (file !== undefined) linker.request(from, { file }, "code", "uses");
      const worker = isScriptUrl(node, ancestors) ? script.fileAt(literalOf(node) ?? "") : undefined;
      if (worker !== undefined) linker.request(from, { file: worker }, "effects", "loads");
    }
    const binding = node.type === "Identifier" && free.has(node) ? scope.find(node.name) : undefined;
    if (!binding) return;

    // Any member of a namespace may be the one that is read.
    const kind = units.all[from].role === "namespace" && !ran ? "needs" : kindOf(node, ancestors);
    for (const unit of binding.units) units.link(from, unit, kind);
    if (binding.exportsOf) linker.request(from, binding.exportsOf, wantedFrom(node, ancestors.at(-1)), kind);
    for (const request of binding.linkerOf?.requestsAt(node, ancestors) ?? []) {
      const { id, isLazy } = request;
      if (id === undefined) computed = isLazy ? "loads" : "uses";
      else
        linker.request(from, { id, registry: scope.registry }, wantedOf(request, ancestors), isLazy ? "loads" : kind);
    }
  });
  nesting?.adoptStrays();
  return { computed };
}

function wantedFrom(exports: Node, parent: Node | undefined): Wanted {
  const name = memberTaken(exports, parent);
  return name === undefined ? "all" : { name };
}

/** Finds who inlined whom: code of one module belongs to the nearest code of another that is around it. */
class Nesting {
  /** By depth, the unit of each node around the current one. */
  private readonly around: number[] = [];
  private readonly placed = new Set<number>();

  constructor(
    private readonly script: Script,
    private readonly host: number,
    private readonly pieces: NonNullable<CutUnit["pieces"]>,
  ) {}

  /** The unit that a node belongs to. Nodes must come parents first. Without `kindOf`, its place proves nothing. */
  enter(node: Node, ancestors: readonly Node[], kindOf: KindOf | null): number {
    const { around, host } = this;
    around.length = ancestors.length;
    const outer = around.at(-1) ?? host;
    const unit = kindOf && hasOwnFirstToken(node) ? this.unitAt(startOf(node)) : outer;
    // An argument of inlined code is its caller's again.
    if (kindOf && unit !== outer && unit !== host && !around.includes(unit)) {
      this.script.units.link(outer, unit, kindOf(node, ancestors));
      this.placed.add(unit);
    }
    around.push(unit);
    return unit;
  }

  /** A module may own no more than punctuation. */
  adoptStrays(): void {
    for (const { unit } of this.pieces) if (!this.placed.has(unit)) this.script.units.link(this.host, unit, "uses");
  }

  private unitAt(position: number): number {
    const offset = this.script.owners.offsetOf(position);
    const piece = this.pieces[search(0, this.pieces.length, (index) => this.pieces[index].end <= offset)];
    return piece && piece.start <= offset ? piece.unit : this.host;
  }
}
