import type { Identifier, ImportExpression, Node } from "estree";
import { endOf, literalOf, memberTaken, startOf, walk } from "../../formats/estree";
import { search } from "../../sourcemap/binary-search";
import type { TableRequest } from "../../toolchains/table-syntax";
import type { Wanted } from "./linker";
import type { Span } from "./owners";
import type { Scope } from "./scope";
import { claim, type Script } from "./script";
import { exportPicked, hasOwnFirstToken, isNeededAtOnce, isScriptUrl, makesNamespace } from "./shapes";
import { type LinkKind, NONE, type Role } from "./unit";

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

/**
 * Links a unit, and the code inlined in it, to all that they mention. If it asks a table for a module whose id it
 * computes, gives the kind of that link.
 */
export function followReferences(script: Script, scope: Scope, cut: CutUnit): LinkKind | null {
  return new ReferenceFollower(script, scope, cut).follow();
}

class ReferenceFollower {
  private readonly free: Set<Node>;
  private readonly role: Role;
  private readonly nesting: Nesting | undefined;
  /** The latest namespace object that was found inside the unit. */
  private namespace: { unit: number; end: number } | undefined;
  private computed: LinkKind | null = null;

  constructor(
    private readonly script: Script,
    private readonly scope: Scope,
    private readonly cut: CutUnit,
  ) {
    this.free = new Set(cut.free);
    this.role = script.units.all[cut.unit].role;
    this.nesting = cut.pieces && new Nesting(script, cut.unit, cut.pieces);
  }

  follow(): LinkKind | null {
    walk(this.cut.node, (node, ancestors) => {
      const from = this.unitOf(node, ancestors);
      if (node.type === "ImportExpression") this.followImport(from, node, ancestors);
      else if (node.type === "Literal" || node.type === "TemplateLiteral") this.followString(from, node, ancestors);
      else if (node.type === "Identifier" && this.free.has(node)) this.followVariable(from, node, ancestors);
    });
    this.nesting?.adoptStrays();
    return this.computed;
  }

  private readonly kindOf: KindOf = (node, ancestors) => {
    const { ran, owners } = this.script;
    const isNeeded = ran
      ? ran[owners.offsetOf(startOf(node))]
      : isNeededAtOnce(node, ancestors, this.role !== "effect");
    return isNeeded ? "needs" : "uses";
  };

  /** The unit itself, or what was inlined in it. Nodes must come parents first. */
  private unitOf(node: Node, ancestors: readonly Node[]): number {
    const { script } = this;
    // A minifier declares the variables of inlined code far from that code, in the function around it.
    const isDeclaration = node.type === "VariableDeclaration" || node.type === "VariableDeclarator";
    const isLocal = node.type === "Identifier" ? !this.free.has(node) : isDeclaration;
    const outer = this.nesting?.enter(node, ancestors, isLocal ? null : this.kindOf) ?? this.cut.unit;
    // A namespace that is used once is inlined like anything else.
    if (this.role !== "namespace" && makesNamespace(node)) {
      const unit = script.units.addInside(this.scope.container, "namespace", NONE);
      script.units.link(outer, unit, this.kindOf(node, ancestors));
      claim(script, unit, startOf(node), endOf(node));
      this.namespace = { unit, end: endOf(node) };
    }
    return this.namespace && startOf(node) < this.namespace.end ? this.namespace.unit : outer;
  }

  private followImport(from: number, node: ImportExpression, ancestors: readonly Node[]): void {
    const file = this.script.fileAt(literalOf(node.source) ?? "");
    const name = exportPicked(node, ancestors);
    if (file !== undefined) this.script.linker.request(from, { file }, name ? { name } : "all", "loads");
  }

  /** It may name an asset, or a worker's script. */
  private followString(from: number, node: Node, ancestors: readonly Node[]): void {
    const { script } = this;
    const text = literalOf(node) ?? "";
    const asset = script.assetAt(text);
    if (asset !== undefined) script.linker.request(from, { file: asset }, "code", "uses");
    const worker = isScriptUrl(node, ancestors) ? script.fileAt(text) : undefined;
    if (worker !== undefined) script.linker.request(from, { file: worker }, "effects", "loads");
  }

  private followVariable(from: number, node: Identifier, ancestors: readonly Node[]): void {
    const { units, linker, ran } = this.script;
    const binding = this.scope.find(node.name);
    if (!binding) return;
    // Any member of a namespace may be the one that is read.
    const kind = units.all[from].role === "namespace" && !ran ? "needs" : this.kindOf(node, ancestors);
    for (const unit of binding.units) units.link(from, unit, kind);
    if (binding.exportsOf) linker.request(from, binding.exportsOf, wantedFrom(node, ancestors.at(-1)), kind);

    const { registry } = this.scope;
    for (const request of binding.linkerOf?.requestsAt(node, ancestors) ?? []) {
      const { id, isLazy } = request;
      if (id === undefined) this.computed = isLazy ? "loads" : "uses";
      else linker.request(from, { id, registry }, this.wantedBy(request, ancestors), isLazy ? "loads" : kind);
    }
  }

  private wantedBy({ value }: TableRequest, ancestors: readonly Node[]): Wanted {
    const { node, isAlias } = this.cut;
    if (!value) return "all";
    if (value === node) return "effects";
    const parent = ancestors[ancestors.lastIndexOf(value) - 1];
    return isAlias && parent === node ? "code" : wantedFrom(value, parent);
  }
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
