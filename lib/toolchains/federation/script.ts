import { analyze, type Variable } from "eslint-scope";
import type { Program } from "estree";
import { parse } from "meriyah";
import type { Site } from "../../report/federation-app";
import { search } from "../../sourcemap/binary-search";
import { getOrCreate } from "../../util/collections";
import { type Call, calleeOf, type FunctionNode, isCall, keyOf, type Node, type NodeOf, startOf, walk } from "./syntax";
import { Value } from "./value";

const LINE_BREAKS = /\r\n|[\n\r\u2028\u2029]/g;

/** A parsed script, indexed for finding generated code by its shape. Its names mean nothing, as it may be minified. */
export class Script {
  readonly program: Program & Node;
  readonly calls: Call[] = [];
  readonly objects: NodeOf<"ObjectExpression">[] = [];
  private readonly givenTo = new Map<string, Node[]>();
  private readonly variables = new Map<Node, Variable>();
  private lineStarts?: number[];

  /** Throws if the text is not JavaScript. `isAsShipped` is false for text whose positions are not the file's. */
  constructor(
    readonly path: string,
    readonly text: string,
    private readonly isAsShipped: boolean = true,
  ) {
    this.program = parseEitherWay(text);
    // As a module, so that the variables of the top level are resolved like any others.
    const { scopes } = analyze(this.program, { ecmaVersion: 2022, sourceType: "module", ignoreEval: true });
    for (const variable of scopes.flatMap((scope) => scope.variables)) {
      for (const identifier of variable.identifiers) this.variables.set(identifier as Node, variable);
      for (const { identifier } of variable.references) this.variables.set(identifier as Node, variable);
    }
    walk(this.program, (node, parent) => this.index(node, parent));
  }

  valueOf(node: Node | null | undefined): Value {
    return Value.of(this, node);
  }

  /** What is given to any property of this name, in an object or by assignment. */
  valuesNamed(name: string): Value[] {
    return this.nodesNamed(name).map((node) => this.valueOf(node));
  }

  /** As `valuesNamed`, but as written. */
  nodesNamed(name: string): Node[] {
    return this.givenTo.get(name) ?? [];
  }

  /** Undefined for a global, and for anything but an identifier. */
  variableOf(node: Node | null | undefined): Variable | undefined {
    return node ? this.variables.get(node) : undefined;
  }

  /** Where the variable that this identifier declares or mentions is read. */
  readsOf(identifier: Node | null | undefined): Node[] {
    const references = this.variableOf(identifier)?.references ?? [];
    return references.filter((reference) => reference.isRead()).map((reference) => reference.identifier as Node);
  }

  /** The calls of a function: where it stands, or through the variable that holds it. */
  callsOf(callee: FunctionNode): Call[] {
    const { parent } = callee;
    let name: Node | null | undefined;
    if (callee.type === "FunctionDeclaration") name = callee.id;
    else if (parent?.type === "VariableDeclarator") name = parent.id;
    else if (parent?.type === "AssignmentExpression") name = parent.left;
    return [callee, ...this.readsOf(name)].flatMap((use) =>
      isCall(use.parent) && calleeOf(use.parent) === use ? [use.parent] : [],
    );
  }

  codeOf(node: Node): string {
    return this.text.slice(...(node.range ?? [0, 0]));
  }

  siteOf(node: Node): Site | undefined {
    if (!this.isAsShipped) return undefined;
    const starts = (this.lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(LINE_BREAKS), (found) => found.index + found[0].length),
    ]);
    const offset = startOf(node);
    const line = search(0, starts.length, (at) => starts[at] <= offset) - 1;
    return { file: this.path, line: line + 1, column: offset - starts[line] };
  }

  private index(node: Node, parent: Node | undefined): void {
    node.parent = parent;
    if (isCall(node)) this.calls.push(node);
    else if (node.type === "ObjectExpression") this.objects.push(node);
    else if (node.type === "AssignmentExpression") this.noteGiven(keyOf(node.left), node.right);
    else if (node.type === "Property" && parent?.type === "ObjectExpression") this.noteGiven(keyOf(node), node.value);
  }

  private noteGiven(name: string | undefined, value: Node): void {
    if (name !== undefined) getOrCreate(this.givenTo, name, (): Node[] => []).push(value);
  }
}

function parseEitherWay(text: string): Program {
  const options = { ranges: { range: true }, next: true, webcompat: true, validateRegex: false } as const;
  try {
    return parse(text, { ...options, sourceType: "module" }) as Program;
  } catch {
    return parse(text, { ...options, sourceType: "commonjs" }) as Program;
  }
}
