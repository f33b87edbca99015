import { defineFinder } from "./context";

export const manifestInvalid = defineFinder(["manifest-invalid"], ({ manifestFaults }) =>
  manifestFaults.map(({ path, cause }) => ({
    code: "manifest-invalid",
    severity: "warning",
    file: path,
    message: `${path} cannot be read: ${cause}. Sizes are unaffected, but what it says about the build is missing. Have it written again.`,
  })),
);
