import type { Identifier, Node, Program } from "estree";
import {
  endOf,
  functionCalledBy,
  type FunctionNode,
  isFunction,
  lengthOf,
  literalOf,
  nameOf,
  startOf,
  walk,
} from "../../formats/estree";
import type { DeclaredExports, Table, TableSyntax } from "../../toolchains/table-syntax";
import { getOrCreate } from "../../util/collections";
import { addToItsVariable, addToItsWrapper, blankFilledBy } from "./companions";
import { cutLinkStatement, isLinkStatement } from "./es-links";
import type { Exporter } from "./linker";
import type { Span } from "./owners";
import { type Names, namesIn } from "./parse-script";
import { asStatement, type Part, partsOf } from "./parts";
import { type CutUnit, followReferences } from "./references";
import { Scope } from "./scope";
import { claim, type Script } from "./script";
import {
  fillsNamespace,
  importsCommonJs,
  isEmptyObject,
  makesNamespace,
  onlyForwards,
  takesOneFunction,
} from "./shapes";
import { NONE, type Role } from "./unit";
import { detachBody, scopeInside, wrapperIn } from "./wrappers";

/** A module of a table, while its body is cut. */
interface Factory {
  syntax: TableSyntax;
  node: FunctionNode;
  exporterOf(id: string | undefined): Exporter;
}

interface FoundTable {
  table: Table;
  syntax: TableSyntax;
}

/** Cuts a script into units, and links those that refer to each other. It takes the tree apart as it goes. */
export function cutScript(script: Script, program: Program): void {
  const exporter: Exporter = { unit: script.unit, exports: new Map(), root: NONE };
  const cutter = new ScopeCutter(script, new Scope(script.unit, null), lengthOf(program), exporter, null);
  exporter.root = cutter.cut(program.body);
  script.linker.define({ file: script.units.all[script.unit].file }, exporter);
}

/** Cuts one scope: a file, a wrapper around modules, or a module of a table. */
class ScopeCutter {
  private readonly cuts: CutUnit[] = [];
  /** Scopes inside this one are cut once all of its own variables are known. */
  private readonly innerScopes: (() => void)[] = [];
  private root = NONE;
  private context: number | undefined;

  constructor(
    private readonly script: Script,
    private readonly scope: Scope,
    private readonly fileLength: number,
    private readonly fileExporter: Exporter,
    private readonly factory: Factory | null,
  ) {}

  /** Gives the `module` unit of the last module in the scope, or NONE. */
  cut(statements: readonly Node[]): number {
    const { script, scope } = this;
    const parts = partsOf(statements);
    // A table inside a module is a library's own, whose ids mean nothing to the others.
    const tables = this.factory ? new Map<Node, FoundTable>() : this.findTables(parts);
    for (const part of parts.filter(({ node }) => !isLinkStatement(node))) this.cutPart(part, tables.get(part.node));

    const links = parts.filter(({ node }) => isLinkStatement(node));
    const isImport = ({ node }: Part): boolean => node.type === "ImportDeclaration";
    for (const part of [...links.filter(isImport), ...links.filter((each) => !isImport(each))])
      cutLinkStatement(script, scope, this.fileExporter, part);

    for (const cut of this.cuts) addToItsVariable(script.units, scope, cut);
    for (const cut of this.cuts) {
      if (addToItsWrapper(script.units, scope, cut)) continue;
      const computed = followReferences(script, scope, cut);
      if (computed && this.factory) script.units.link(cut.unit, (this.context ??= this.addContext()), computed);
    }
    for (const cutScope of this.innerScopes) cutScope();
    return this.root;
  }

  private findTables(parts: readonly Part[]): Map<Node, FoundTable> {
    const nodes = parts.map(({ node }) => node);
    const found = new Map<Node, FoundTable>();
    for (const syntax of this.script.syntaxes) {
      const { tables, linker } = syntax.findTables(nodes);
      for (const table of tables) found.set(table.part, { table, syntax });
      if (linker) this.scope.declare(linker).linkerOf = syntax;
    }
    return found;
  }

  private cutPart(part: Part, found: FoundTable | undefined): void {
    const { node, statement, start } = part;
    const exports = this.factory?.syntax.exportsIn(node, this.factory.node);
    if (exports) return this.cutExports(part, exports);

    // However much of its file one module of a table is, its long functions are its own.
    const longLength = this.factory ? Infinity : this.fileLength / 2;
    const wrapper = found ? functionCalledBy(node) : wrapperIn(node, this.script.owners, longLength);
    if (!found && !wrapper) return this.cutCode(part);

    const unit = this.addUnit("glue", [], start, endOf(node));
    if (found) this.detachTable(found);
    if (wrapper) this.detachWrapper(wrapper, unit);
    this.register(part, { unit, node }, namesIn(statement));
  }

  /** A part with no modules inside it. */
  private cutCode(part: Part): void {
    const { node, statement, start } = part;
    const names = namesIn(statement);
    const value = node.type === "VariableDeclarator" ? node.init : undefined;
    const required = node.type === "VariableDeclarator" && nameOf(node.id) ? this.idRequiredBy(value) : undefined;
    const isGlue = part.isHoisted || required !== undefined || importsCommonJs(value);
    const spans = isGlue ? [] : this.script.owners.spansOf(node);
    const role = this.roleOf(part, value, names);
    const unit = this.addUnit(role, spans, start, endOf(node));
    const pieces = this.addInlined(unit, spans);
    this.register(part, { unit, node, pieces, isAlias: required !== undefined }, names);

    const [declared] = names.declared;
    if (!declared) return;
    const binding = this.scope.declare(declared.name);
    if (required !== undefined) binding.exportsOf = { id: required, registry: this.scope.registry };
    binding.isBlank = isEmptyObject(value);
    if (spans.length && role === "declaration") this.describe(unit, node, declared);
  }

  private roleOf({ node, exported }: Part, value: Node | null | undefined, { declared }: Names): Role {
    if (makesNamespace(value)) return "namespace";
    if (fillsNamespace(node) && blankFilledBy(node, this.scope) !== undefined) return "namespace";
    if (this.isWrapper(value)) return "wrapper";
    return declared.length || exported ? "declaration" : "effect";
  }

  private register(part: Part, cut: Omit<CutUnit, "free">, names: Names): void {
    this.cuts.push({ ...cut, free: names.free });
    for (const { name } of names.declared) {
      this.scope.declare(name).units.push(cut.unit);
      if (part.exported === "named") this.fileExporter.exports.set(name, cut.unit);
    }
    if (part.exported === "default") this.fileExporter.exports.set("default", cut.unit);
  }

  private addUnit(role: Role, spans: readonly Span[], start: number, end: number): number {
    const { units } = this.script;
    const module = spans[0]?.module ?? NONE;
    const unit = units.addInside(this.scope.container, module === NONE && role !== "namespace" ? "glue" : role, module);
    claim(this.script, unit, start, end);
    if (module !== NONE) this.root = units.all[unit].holder;
    return unit;
  }

  private addInlined(host: number, spans: readonly Span[]): CutUnit["pieces"] {
    if (spans.every(({ module }) => module === spans[0].module)) return undefined;
    const { units, paint } = this.script;
    const byModule = new Map([[spans[0].module, host]]);
    return spans.map((span) => {
      const unit = getOrCreate(byModule, span.module, () =>
        units.addInside(this.scope.container, "inlined", span.module),
      );
      paint.fill(unit, span.start, span.end);
      return { ...span, unit };
    });
  }

  private describe(unit: number, node: Node, declared: Identifier): void {
    const { units, owners, ran } = this.script;
    const original =
      owners.originalAt(startOf(declared), endOf(declared)) ?? owners.originalAt(startOf(node), endOf(node));
    Object.assign(units.all[unit], original);
    const value = node.type === "VariableDeclarator" ? node.init : node;
    if (ran && isFunction(value)) units.all[unit].isIdle = !ran[owners.offsetOf(startOf(value.body))];
  }

  /** Each export is a unit, so that a module which others use for one of them can lose the rest. */
  private cutExports({ node, start }: Part, { id, entries }: DeclaredExports): void {
    const exporter = this.factory?.exporterOf(id);
    claim(this.script, this.scope.container, start, endOf(node));
    for (const { name, start: from, value } of entries) {
      const spans = onlyForwards(value) ? [] : this.script.owners.spansOf(value);
      const unit = this.addUnit("declaration", spans, from, endOf(value) + 1);
      const draft = this.script.units.all[unit];
      if (spans.length) Object.assign(draft, this.script.owners.originalAt(startOf(value), endOf(value)), { name });
      draft.anchor = this.scope.container;
      exporter?.exports.set(name, unit);
      const { free } = namesIn(asStatement(value));
      this.cuts.push({ unit, node: value, free, pieces: this.addInlined(unit, spans) });
    }
  }

  /** The id in `require(id)`. */
  private idRequiredBy(value: Node | null | undefined): string | undefined {
    if (value?.type !== "CallExpression") return undefined;
    const { callee } = value;
    const [linker, ancestors] =
      callee.type === "MemberExpression" ? [callee.object, [value, callee]] : [callee, [value]];
    const requests = this.scope.find(nameOf(linker))?.linkerOf?.requestsAt(linker, ancestors);
    return requests?.find((request) => request.value === value)?.id;
  }

  /** `require_a = __commonJS(() => {})`, where the callee is the bundler's and is not mapped. */
  private isWrapper(value: Node | null | undefined): boolean {
    if (value?.type !== "CallExpression" || !takesOneFunction(value)) return false;
    const { callee } = value;
    const helper = this.scope.find(nameOf(callee.type === "MemberExpression" ? callee.object : callee));
    const { units, isRuntime } = this.script;
    const isBundlers = (unit: number): boolean => units.all[unit].module === NONE || isRuntime(units.all[unit].module);
    // A helper that is imported from another chunk is glue here, as every import is.
    const isMapped = this.script.owners.spansIn(startOf(callee), endOf(callee)).length > 0;
    return helper ? helper.units.every(isBundlers) : !isMapped;
  }

  /** A context asks for an id that it looks up in a map of its own, so it may ask for any that it spells. */
  private addContext(): number {
    const { units, linker } = this.script;
    const { container, registry } = this.scope;
    const context = units.addInside(container, "namespace", NONE);
    for (const { node: root } of this.cuts) {
      walk(root, (node, ancestors) => {
        const parent = ancestors.at(-1);
        const isListed = parent?.type === "ArrayExpression" || (parent?.type === "Property" && parent.value === node);
        const id = isListed ? literalOf(node) : undefined;
        if (id !== undefined) linker.request(context, { id, registry }, "all", "needs");
      });
    }
    return context;
  }

  private detachWrapper(wrapper: FunctionNode, container: number): void {
    const statements = detachBody(wrapper);
    this.innerScopes.push(() => {
      const scope = scopeInside(wrapper, new Scope(container, this.scope));
      const root = this.cutInner(scope, statements, this.factory);
      if (this.root === NONE) this.root = root;
    });
  }

  private detachTable({ table, syntax }: FoundTable): void {
    for (const module of table.modules) {
      const statements = detachBody(module.factory);
      this.innerScopes.push(() => this.cutTableModule(module, statements, syntax, table.registry));
    }
  }

  private cutTableModule(
    { ids, start, factory }: Table["modules"][number],
    statements: readonly Node[],
    syntax: TableSyntax,
    registry: Table["registry"],
  ): void {
    const { script } = this;
    const wrapper = script.units.addInside(script.unit, "glue", NONE);
    claim(script, wrapper, start, endOf(factory) + 1);
    const exporters = new Map<string, Exporter>();
    const exporterOf = (id: string = ids[0] ?? ""): Exporter =>
      getOrCreate(exporters, id, () => ({ unit: wrapper, exports: new Map(), root: NONE, registry }));
    for (const id of ids) exporterOf(id);

    const scope = scopeInside(factory, new Scope(wrapper, this.scope, registry));
    const linkerName = syntax.linkerOf(factory);
    if (linkerName) scope.declare(linkerName).linkerOf = syntax;
    const root = this.cutInner(scope, statements, { syntax, node: factory, exporterOf });
    for (const [id, exporter] of exporters) script.linker.define({ id, registry }, Object.assign(exporter, { root }));
    if (root !== NONE) anchorAtRoot(script, wrapper, root);
  }

  private cutInner(scope: Scope, statements: readonly Node[], factory: Factory | null): number {
    return new ScopeCutter(this.script, scope, this.fileLength, this.fileExporter, factory).cut(statements);
  }
}

/** What was hoisted into a module of a table, and is not referred to, is there because that module imports it. */
function anchorAtRoot({ units }: Script, wrapper: number, root: number): void {
  for (let index = wrapper + 1; index < units.all.length; index++) {
    const unit = units.all[index];
    if (unit.holder === wrapper && index !== root) unit.anchor ??= root;
  }
}
