import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { defineFinder } from "./context";

const CODES = ["hermes-version-unknown", "bundle-invalid"] as const;
type Found = Finding<(typeof CODES)[number]>;

export const binaryUnreadable = defineFinder(CODES, ({ measured }) =>
  measured.flatMap((file): Found[] => {
    const { fault } = file;
    if (!fault) return [];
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
