import { listOf, plural } from "../../util/wording";
import { defineFinder } from "./context";

export const publicSourceMaps = defineFinder(["public-source-maps"], ({ files }) => {
  const exposed = files.filter(({ isMapPublic }) => isMapPublic).map(({ path }) => path);
  if (!exposed.length) return [];
  const message = `The site gives the source maps of ${plural(exposed.length, "file")} (${listOf(exposed, 2)}) to anyone who can reach it, with no sign-in. If the source is private, stop deploying them, and give them to measure with --maps.`;
  return [{ code: "public-source-maps", severity: "warning", file: exposed[0], message }];
});

export const pageNotMeasured = defineFinder(["page-not-measured"], ({ failedPages }) =>
  failedPages.map(({ name, cause }) => ({
    code: "page-not-measured",
    severity: "warning",
    message: `${name} could not be measured, so it has no entry, and what only it loads is in no size: ${cause}.`,
  })),
);
