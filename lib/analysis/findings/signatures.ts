import type { Finding } from "../../report/types";
import { defineFinder } from "./context";

const CODES = ["signature-invalid", "signature-missing"] as const;
type Found = Finding<(typeof CODES)[number]>;

export const signatures = defineFinder(CODES, ({ measured, files }) => {
  const hasSigned = files.some((file) => file.signature);
  return files.flatMap(({ path, kind, delivery, signature }, index): Found[] => {
    if (signature === "invalid") {
      const message = `The signature of ${path} does not hold: ${measured[index].signature?.fault}. An app that verifies signatures will refuse to load it. Sign it last, with the key whose public half is in the app.`;
      return [{ code: "signature-invalid", severity: "error", file: path, message }];
    }
    if (signature || !hasSigned || delivery !== "remote" || kind === "asset") return [];
    const message = `${path} is a remote chunk with no signature, among signed ones. Strict verification will refuse it, and lax verification will run it unchecked. Take it off the signing plugin's excludeChunks.`;
    return [{ code: "signature-missing", severity: "warning", file: path, message }];
  });
});
