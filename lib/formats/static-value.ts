// What can be known of a script's values without running it.

/** Undefined stands for all that cannot be known. One value may be part of several others. */
export type Value = string | number | boolean | null | undefined | Value[] | Fields | Loader;

export interface Fields {
  [key: string]: Value;
}

/** Code that loads other scripts once it is called, such as `() => import("./page.js")`. */
export class Loader {
  constructor(
    readonly specifiers: string[],
    /** It is the result of a call, as in `lazy(() => import(…))`, and not the function itself. */
    readonly isWrapped: boolean,
  ) {}
}

export const asText = (value: Value): string | undefined => (typeof value === "string" ? value : undefined);
export const asList = (value: Value): Value[] => (Array.isArray(value) ? value : []);
export const asTexts = (value: Value): string[] => asList(value).filter((item) => typeof item === "string");

export const isFields = (value: Value): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Loader);

export const asFields = (value: Value): Fields => (isFields(value) ? value : {});

/** The field of a name that the build chose, which may be one that every object inherits. */
export const fieldOf = (value: Value, key: string): Value =>
  isFields(value) && Object.hasOwn(value, key) ? value[key] : undefined;

/** The scripts that a value would load; none unless it is a loader. */
export const loadedBy = (value: Value): string[] => (value instanceof Loader ? value.specifiers : []);
