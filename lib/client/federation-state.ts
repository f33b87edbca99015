import { parseAsArrayOf, parseAsString } from "nuqs";

/** What the federation page keeps in its URL. */
export const FEDERATION_QUERY = {
  builds: parseAsArrayOf(parseAsString).withDefault([]),
  team: parseAsString,
  environment: parseAsString,
  label: parseAsString,
  against: parseAsString,
};
