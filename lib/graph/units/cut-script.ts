import type { Identifier, Node, Program } from "estree";
import {
  endOf,
  functionCalledBy,
  type FunctionNode,
  isFunction,
  lengthOf,
  literalOf,
  nameOf,
  placeOf,
  startOf,
  walk,
} from "../../formats/estree";
import type { DeclaredExports, Table, TableSyntax } from "../../toolchains/table-syntax";
import { getOrCreate } from "../../util/collections";
import { cutLinkStatement, isLinkStatement } from "./es-links";
import type { Exporter } from "./linker";
import type { Span } from "./owners";
import { namesIn } from "./parse-script";
import { asStatement, type Part, partsOf } from "./parts";
import { type CutUnit, followReferences } from "./references";
import { Scope } from "./scope";
import { claim, type Script } from "./script";
import {
  fillsNamespace,
  functionLongerThan,
  importsCommonJs,
  isEmptyObject,
  makesNamespace,
  objectHandled,
  onlyForwards,
  takesOneFunction,
} from "./shapes";
import { type LinkKind, NONE, type Role } from "./unit";

/** A module of a table, while its body is cut. */
interface Factory {
  syntax: TableSyntax;
  node: FunctionNode;
  exporterOf(id: string | undefined): Exporter;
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
    const tables = this.factory ? new Map<Node, [Table, TableSyntax]>() : this.findTables(parts);
    for (const part of parts.filter(({ node }) => !isLinkStatement(node))) this.cutPart(part, tables.get(part.node));

    const links = parts.filter(({ node }) => isLinkStatement(node));
    const isImport = ({ node }: Part): boolean => node.type === "ImportDeclaration";
    for (const part of [...links.filter(isImport), ...links.filter((each) => !isImport(each))])
      cutLinkStatement(script, scope, this.fileExporter, part);

    for (const cut of this.cuts) this.addToItsVariable(cut);
    for (const cut of this.cuts) {
      if (this.addToItsWrapper(cut)) continue;
      const { computed } = followReferences(script, scope, cut);
      if (computed && this.factory) this.requestAllSpelled(cut.unit, computed);
    }
    for (const cutInner of this.innerScopes) cutInner();
    return this.root;
  }

  private findTables(parts: readonly Part[]): Map<Node, [Table, TableSyntax]> {
    const nodes = parts.map(({ node }) => node);
    const found = new Map<Node, [Table, TableSyntax]>();
    for (const syntax of this.script.syntaxes) {
      const { tables, linker } = syntax.findTables(nodes);
      for (const table of tables) found.set(table.part, [table, syntax]);
      if (linker) this.scope.declare(linker).linkerOf = syntax;
    }
    return found;
  }

  private cutPart(part: Part, table: [Table, TableSyntax] | undefined): void {
    const { node, statement, start } = part;
    const exports = this.factory?.syntax.exportsIn(node, this.factory.node);
    if (exports) return this.cutExports(part, exports);

    const wrapper = table ? functionCalledBy(node) : this.wrapperIn(node);
    if (table || wrapper) {
      const unit = this.addUnit("glue", [], start, endOf(node));
      if (table) this.detachTable(...table);
      if (wrapper) this.detachWrapper(wrapper, unit);
      return this.register(part, { unit, node, free: [] }, namesIn(statement));
    }

    const names = namesIn(statement);
    const value = node.type === "VariableDeclarator" ? node.init : undefined;
    const required = node.type === "VariableDeclarator" && nameOf(node.id) ? this.idRequiredBy(value) : undefined;
    const isGlue = part.isHoisted || required !== undefined || importsCommonJs(value);
    const spans = isGlue ? [] : this.spansOf(node);
    const isNamespace = makesNamespace(value) || (fillsNamespace(node) && this.blankFilledBy(node) !== undefined);
    let role: Role = names.declared.length || part.exported ? "declaration" : "effect";
    if (isNamespace) role = "namespace";
    else if (this.isWrapper(value)) role = "wrapper";
    const unit = this.addUnit(role, spans, start, endOf(node));
    const pieces = this.addInlined(unit, spans);
    this.register(part, { unit, node, free: [], pieces, isAlias: required !== undefined }, names);

    const [declared] = names.declared;
    if (!declared) return;
    const binding = this.scope.declare(declared.name);
    if (required !== undefined) binding.exportsOf = { id: required, registry: this.scope.registry };
    binding.isBlank = isEmptyObject(value);
    if (spans.length && role === "declaration") this.describe(unit, node, declared);
  }

  private register(part: Part, cut: CutUnit, names: ReturnType<typeof namesIn>): void {
    this.cuts.push({ ...cut, free: names.free });
    for (const { name } of names.declared) {
      this.scope.declare(name).units.push(cut.unit);
      if (part.exported === "named") this.fileExporter.exports.set(name, cut.unit);
    }
    if (part.exported === "default") this.fileExporter.exports.set("default", cut.unit);
  }

  /** The spans of a node, with that of the module that it belongs to first. */
  private spansOf(node: Node): Span[] {
    const spans = this.script.owners.spansIn(startOf(node), endOf(node));
    // In `function (a) {}(b)` the function was inlined, and the statement is its caller's.
    const call = node.type === "UnaryExpression" ? node.argument : node;
    const argument = call.type === "CallExpression" && functionCalledBy(call) ? call.arguments[0] : undefined;
    const [caller] = argument ? this.script.owners.spansIn(startOf(argument), endOf(argument)) : [];
    return caller ? [{ ...caller, end: spans[0].start, start: spans[0].start }, ...spans] : spans;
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
      const spans = onlyForwards(value) ? [] : this.spansOf(value);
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

  private blankFilledBy(node: Node): string | undefined {
    const name = node.type === "CallExpression" ? nameOf(node.arguments[0]) : undefined;
    return this.scope.find(name)?.isBlank ? name : undefined;
  }

  /** `a = 1` and `__export(a, {})` are no effects: they are there for whoever uses `a`. */
  private addToItsVariable({ unit, node }: CutUnit): void {
    const { units } = this.script;
    const { role, module } = units.all[unit];
    const assigned = node.type === "AssignmentExpression" && node.operator === "=" ? nameOf(node.left) : undefined;
    const filled = role === "namespace" || module === NONE ? this.blankFilledBy(node) : undefined;
    const binding = this.scope.find(assigned ?? filled);
    const declarations = binding?.units ?? [];
    for (const declaration of declarations) units.link(declaration, unit);
    if (declarations.length && role === "effect") units.all[unit].role = "declaration";

    // Where a map has holes, `a.b = 1` has no module to live with, and goes with `a`.
    const handled = module === NONE ? this.scope.find(objectHandled(node)) : undefined;
    if (handled && !handled.linkerOf && !handled.exportsOf) units.all[unit].anchor ??= handled.units[0];
  }

  /** An unmapped `require_a()` runs a wrapped module for an importer that is not known, so it lives as that module does. */
  private addToItsWrapper({ unit, node }: CutUnit): boolean {
    const { units } = this.script;
    if (node.type !== "CallExpression" || node.arguments.length || units.all[unit].module !== NONE) return false;
    const wrapper = this.scope.find(nameOf(node.callee))?.units.find((each) => units.all[each].role === "wrapper");
    if (wrapper !== undefined) units.link(wrapper, unit);
    return wrapper !== undefined;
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
  private requestAllSpelled(from: number, kind: LinkKind): void {
    const { units, linker } = this.script;
    const { container, registry } = this.scope;
    const context = units.addInside(container, "namespace", NONE);
    units.link(from, context, kind);
    for (const { node: root } of this.cuts) {
      walk(root, (node, ancestors) => {
        const parent = ancestors.at(-1);
        const isListed = parent?.type === "ArrayExpression" || (parent?.type === "Property" && parent.value === node);
        const id = isListed ? literalOf(node) : undefined;
        if (id !== undefined) linker.request(context, { id, registry }, "all", "needs");
      });
    }
  }

  /** A function whose body is more of the hoisted scope: it holds most of the file, or is run at once and holds several modules. */
  private wrapperIn(node: Node): FunctionNode | undefined {
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return undefined;
    const large = this.factory ? undefined : functionLongerThan(node, this.fileLength / 2);
    const called = functionCalledBy(node);
    if (called && called === large) return called;
    const wrapper = large ?? called;
    if (wrapper?.body.type !== "BlockStatement") return undefined;
    const { body } = wrapper.body;
    // SystemJS returns the function that runs the module, beside one declaration of its imports.
    if (large && body.length <= 3 && body.at(-1)?.type === "ReturnStatement" && this.returnsWrapper(body)) return large;
    const modules = new Set(body.map((statement) => this.spansOf(statement)[0]?.module ?? NONE));
    modules.delete(NONE);
    // Inlining gives a function statements of a few modules too, but the bundler's own wrappers are not mapped.
    const isMapped = this.script.owners.spansIn(startOf(wrapper), startOf(wrapper.body)).length > 0;
    return modules.size > (isMapped ? MOST_INLINED_STATEMENTS : 1) ? wrapper : undefined;
  }

  private returnsWrapper(body: readonly Node[]): boolean {
    return this.wrapperIn(body[body.length - 1]) !== undefined;
  }

  private detachWrapper(wrapper: FunctionNode, container: number): void {
    const statements = detachBody(wrapper);
    this.innerScopes.push(() => {
      const scope = scopeInside(wrapper, new Scope(container, this.scope));
      const root = new ScopeCutter(this.script, scope, this.fileLength, this.fileExporter, this.factory).cut(
        statements,
      );
      if (this.root === NONE) this.root = root;
    });
  }

  private detachTable({ modules, registry }: Table, syntax: TableSyntax): void {
    for (const { ids, start, factory } of modules) {
      const statements = detachBody(factory);
      this.innerScopes.push(() => {
        const { units, linker } = this.script;
        const wrapper = units.addInside(this.script.unit, "glue", NONE);
        claim(this.script, wrapper, start, endOf(factory) + 1);
        const exporters = new Map<string, Exporter>();
        const exporterOf = (id: string = ids[0] ?? ""): Exporter =>
          getOrCreate(exporters, id, () => ({ unit: wrapper, exports: new Map(), root: NONE, registry }));
        for (const id of ids) exporterOf(id);

        const scope = scopeInside(factory, new Scope(wrapper, this.scope, registry));
        const linkerName = syntax.linkerOf(factory);
        if (linkerName) scope.declare(linkerName).linkerOf = syntax;
        const cutter = new ScopeCutter(this.script, scope, this.fileLength, this.fileExporter, {
          syntax,
          node: factory,
          exporterOf,
        });
        const root = cutter.cut(statements);
        for (const [id, exporter] of exporters) linker.define({ id, registry }, Object.assign(exporter, { root }));
        if (root !== NONE) anchorAtRoot(this.script, wrapper, root);
      });
    }
  }
}

const MOST_INLINED_STATEMENTS = 3;

/** What was hoisted into a module of a table, and is not referred to, is there because that module imports it. */
function anchorAtRoot({ units }: Script, wrapper: number, root: number): void {
  for (let index = wrapper + 1; index < units.all.length; index++) {
    const unit = units.all[index];
    if (unit.holder === wrapper && index !== root) unit.anchor ??= root;
  }
}

/** Empties a function, so that the unit around it can be read without it. */
function detachBody(node: FunctionNode): Node[] {
  const { body } = node;
  node.body = { type: "BlockStatement", body: [], ...placeOf(body) };
  return body.type === "BlockStatement" ? body.body : [{ ...asStatement(body), ...placeOf(body) }];
}

/** Parameters hide the variables of the same names further out. */
function scopeInside(node: FunctionNode, scope: Scope): Scope {
  for (const parameter of node.params)
    walk(parameter, (each) => {
      if (each.type === "Identifier") scope.declare(each.name);
    });
  return scope;
}
