import type { TableSyntax } from "../../toolchains/table-syntax";
import { getOrCreate } from "../../util/collections";
import type { Address } from "./linker";

/** A variable of a scope that is cut into units. */
export interface Binding {
  /** The units that declare it or give it its value. */
  units: number[];
  /** It holds all the exports of something, so `name.a` uses only `a`. */
  exportsOf?: Address;
  /** It is the function or object through which modules of a table are asked for. */
  linkerOf?: TableSyntax;
  /** It starts as `{}`, which is how a namespace object starts. */
  isBlank?: boolean;
}

/** The variables of a file, of a wrapper around modules, or of one module in a table. */
export class Scope {
  private readonly bindings = new Map<string, Binding>();

  constructor(
    /** The unit around it. */
    readonly container: number,
    private readonly outer: Scope | null,
    /** Of the table that it is in. */
    readonly registry: string | undefined = outer?.registry,
  ) {}

  declare(name: string): Binding {
    return getOrCreate(this.bindings, name, () => ({ units: [] }));
  }

  find(name: string | undefined): Binding | undefined {
    return name === undefined ? undefined : (this.bindings.get(name) ?? this.outer?.find(name));
  }
}
