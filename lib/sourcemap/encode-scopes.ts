import { type GeneratedRange, type OriginalScope, RANGE_FLAGS, SCOPE_FLAGS, type Scopes } from "./decode-scopes";
import type { Place } from "./types";
import { encodeSigned, encodeUnsigned } from "./vlq";

const ORIGIN: Place = { line: 0, column: 0 };
const unsigned = (...values: number[]): string => values.map(encodeUnsigned).join("");
const stepTo = (from: Place, to: Place): [lines: number, column: number] => [
  to.line - from.line,
  to.line === from.line ? to.column - from.column : to.column,
];

/** The inverse of `decodeScopes`. `indexOfName` may add to the map's names. */
export function encodeScopes(
  { originals, ranges }: Omit<Scopes, "fault">,
  indexOfName: (name: string) => number,
): string {
  const items: string[] = [];
  const definitions = new Map<OriginalScope, number>();
  const counters = { name: 0, kind: 0, variable: 0, definition: 0 };
  let last = ORIGIN;
  const moveTo = (place: Place): [number, number] => stepTo(last, (last = place));
  const counted = (counter: keyof typeof counters, index: number): string =>
    encodeSigned(-counters[counter] + (counters[counter] = index));
  const named = (counter: keyof typeof counters, name: string | null): string =>
    name === null ? "" : counted(counter, indexOfName(name));
  const expression = (text: string | null): string => encodeUnsigned(text === null ? 0 : indexOfName(text) + 1);

  const addScope = (scope: OriginalScope): void => {
    definitions.set(scope, definitions.size);
    const flags =
      (scope.name === null ? 0 : SCOPE_FLAGS.name) |
      (scope.kind === null ? 0 : SCOPE_FLAGS.kind) |
      (scope.isStackFrame ? SCOPE_FLAGS.stackFrame : 0);
    items.push(`B${unsigned(flags, ...moveTo(scope.start))}${named("name", scope.name)}${named("kind", scope.kind)}`);
    if (scope.variables.length)
      items.push(`D${scope.variables.map((variable) => named("variable", variable)).join("")}`);
    scope.children.forEach(addScope);
    items.push(`C${unsigned(...moveTo(scope.end))}`);
  };

  const addRange = ({
    start,
    end,
    definition,
    isStackFrame,
    isHidden,
    bindings,
    callSite,
    children,
  }: GeneratedRange): void => {
    const index = definition ? definitions.get(definition) : undefined;
    const step = moveTo(start);
    const flags =
      (step[0] ? RANGE_FLAGS.line : 0) |
      (index === undefined ? 0 : RANGE_FLAGS.definition) |
      (isStackFrame ? RANGE_FLAGS.stackFrame : 0) |
      (isHidden ? RANGE_FLAGS.hidden : 0);
    items.push(
      `E${unsigned(flags, ...step.slice(step[0] ? 0 : 1))}${index === undefined ? "" : counted("definition", index)}`,
    );
    if (bindings.length) items.push(`G${bindings.map(([first]) => expression(first.expression)).join("")}`);
    bindings.forEach((all, variable) => {
      const later = all
        .slice(1)
        .map((binding, before) => unsigned(...stepTo(all[before].from, binding.from)) + expression(binding.expression));
      if (later.length) items.push(`H${unsigned(variable)}${later.join("")}`);
    });
    if (callSite) items.push(`I${unsigned(callSite.source, callSite.line, callSite.column)}`);
    children.forEach(addRange);
    const closing = moveTo(end);
    items.push(`F${unsigned(...closing.slice(closing[0] ? 0 : 1))}`);
  };

  for (const scope of originals) {
    last = ORIGIN;
    if (scope) addScope(scope);
    else items.push("A");
  }
  last = ORIGIN;
  ranges.forEach(addRange);
  return items.join(",");
}
