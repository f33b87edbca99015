import type { Bias } from "../../sourcemap/lookup";
import type { LineRange } from "../../sourcemap/skim-mappings";
import { lookUpGenerated, lookUpOriginal, type LookupResult } from "../../symbolicate/lookup-query";
import { parsePlace } from "../../symbolicate/printed-place";
import { print, printJson, table } from "../io/output";
import { readMapChain } from "./read-map";

interface Options {
  through?: string[];
  bias: Bias;
  source?: string;
  json?: boolean;
}

const placeText = ({ line, column }: { line: number; column: number }): string => `${line}:${column}`;

function cellsOf(result: LookupResult | null): string[] {
  if (!result) return ["unmapped"];
  const end = result.end === undefined ? "" : `-${result.end ? placeText(result.end) : "end"}`;
  return [`${result.source ?? "(no name)"}:${placeText(result)}${end}`, result.name ?? "", result.functionName ?? ""];
}

/** The lines that plain positions lie on. A range may need any line. */
function linesOf(queries: string[]): LineRange | undefined {
  const lines = queries.map((query) => (query.includes("-") ? undefined : parsePlace(query)?.line));
  return lines.every((line) => line !== undefined)
    ? { first: Math.min(...lines), last: Math.max(...lines) }
    : undefined;
}

export async function run(
  location: string,
  queries: string[],
  { through, bias, source, json }: Options,
): Promise<void> {
  const map = await readMapChain(location, through, source ? undefined : linesOf(queries));
  if (source) {
    const places = queries.map((query) => lookUpGenerated(map, source, query, bias));
    if (json) return printJson(places);
    return print(
      table("ll", [
        ["Original", "Generated"],
        ...queries.map((query, index) => [query, places[index].map(placeText).join(", ") || "did not ship"]),
      ]),
    );
  }
  const results = await Promise.all(queries.map((query) => lookUpOriginal(map, query, bias)));
  if (json) printJson(results);
  else
    print(
      table("llll", [
        ["Generated", "Original", "Name", "In function"],
        ...queries.map((query, index) => [query, ...cellsOf(results[index])]),
      ]),
    );
}
