import type { Entry } from "@/lib/report/types";

const NOUNS: Record<Entry["kind"], [one: string, many: string]> = {
  entry: ["entry", "entries"],
  route: ["route", "routes"],
  page: ["page", "pages"],
};

/** What this build's entries are called. */
export const nounsOf = ([first]: readonly Entry[]): [one: string, many: string] => NOUNS[first?.kind ?? "entry"];
