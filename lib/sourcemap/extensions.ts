import { JsonSyntaxError, parseRaw, type RawJson } from "./json-scanner";

const parsed = new WeakMap<RawJson, unknown>();

/** A proposal's or a vendor's field, parsed once. Undefined if it is absent or is not JSON. */
export function extensionField(holder: { extensions: Map<string, RawJson> }, field: string): unknown {
  const raw = holder.extensions.get(field);
  if (!raw) return undefined;
  try {
    if (!parsed.has(raw)) parsed.set(raw, parseRaw(raw));
    return parsed.get(raw);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return undefined;
    throw error;
  }
}

/** The item of a list or object that may be neither. */
export const itemOf = (collection: unknown, key: number | string): unknown =>
  typeof collection === "object" && collection !== null && Object.hasOwn(collection, key)
    ? (collection as Record<string, unknown>)[key]
    : undefined;
