import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { plural } from "../../util/wording";
import type { MeasuredFile } from "../measure";
import { defineFinder } from "./context";

const CODES = ["hermes-version-unknown", "hermes-partly-read", "bundle-invalid"] as const;
type Found = Finding<(typeof CODES)[number]>;

export const binaryUnreadable = defineFinder(CODES, ({ measured }) =>
  measured.flatMap((file): Found[] => {
    const { fault } = file;
    if (!fault) return partlyRead(file);
    const loss = `${file.path} cannot be read: ${fault.message}. Its ${describeSizes(file)} is counted, but not broken down.`;
    return [
      fault.isUnknownVersion
        ? {
            code: "hermes-version-unknown",
            severity: "warning",
            file: file.path,
            cost: totalOf([file]),
            message: `${loss} Until it can be, analyse the JavaScript bundle that it was compiled from.`,
          }
        : {
            code: "bundle-invalid",
            severity: "error",
            file: file.path,
            cost: totalOf([file]),
            message: `${loss} Build it again, and check that it is copied whole, as binary.`,
          },
    ];
  }),
);

function partlyRead({ path, details, unattributed }: MeasuredFile): Found[] {
  const { version, undecodedBodies = 0, damagedEntries = 0, distinctBodies } = details?.hermes ?? {};
  if (!undecodedBodies && !damagedEntries) return [];
  const cost = totalOf(unattributed.filter(({ bytes }) => bytes > 0));
  const isOtherHermes = undecodedBodies === distinctBodies && !damagedEntries;
  const cause = isOtherHermes
    ? `The instructions of ${path} are not those that Chunkscope knows for bytecode version ${version}`
    : `${path} has ${plural(undecodedBodies + damagedEntries, "function or string", "functions or strings")} that cannot be read`;
  const cure = isOtherHermes
    ? "For full sizes and an exact import graph, analyse the JavaScript bundle that it was compiled from."
    : "Build it again, and check that it is copied whole, as binary.";
  const message = `${cause}. The rest is broken down, but ${describeSizes(cost)} has no module, so modules look smaller than they are. ${cure}`;
  return [{ code: "hermes-partly-read", severity: "warning", file: path, cost, message }];
}
