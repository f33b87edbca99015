// How a bundler writes modules that it does not hoist: as functions in a table, which ask for each other by id.
import type { Node } from "estree";
import type { FunctionNode } from "../formats/estree";

/** Each method is given parts of one scope: declarators, declarations, and expressions without their statements. */
export interface TableSyntax {
  /** The tables among the parts of a scope, and the name there of the function that requires their modules. */
  findTables(parts: readonly Node[]): { tables: Table[]; linker?: string };
  /** The parameter through which a module reaches the others. */
  linkerOf(factory: FunctionNode): string | undefined;
  /** What a mention of the linker asks for. `ancestors` ends with its parent. */
  requestsAt(linker: Node, ancestors: readonly Node[]): TableRequest[];
  /** The exports that a part of a module declares, if that is all it does. */
  exportsIn(part: Node, factory: FunctionNode): DeclaredExports | null;
}

export interface Table {
  /** The part that holds it. */
  part: Node;
  /** Tables that are pushed to one global share their ids. */
  registry?: string;
  modules: { ids: string[]; start: number; factory: FunctionNode }[];
}

export interface TableRequest {
  /** Undefined if it is computed, as in a context. Then any id that the module spells out may be meant. */
  id: string | undefined;
  isLazy: boolean;
  /** The expression that gives the module's exports, if they are at hand at once. */
  value?: Node;
}

export interface DeclaredExports {
  /** Which of the modules that one factory defines they are of; by default, the first. */
  id?: string;
  entries: { name: string; start: number; value: Node }[];
}
