/** Every code that a finding can have. Scripts test for these, so none is ever renamed. */
export const FINDING_CODES = [
  ...[
    "map-missing",
    "map-invalid",
    "map-mismatch",
    "map-shifted",
    "manifest-invalid",
    "coverage-unmatched",
    "sizes-estimated",
  ],
  ...[
    "duplicate-package",
    "duplicate-module",
    "unminified-output",
    "development-build",
    "polyfills",
    "inlined-data",
    "whole-library",
  ],
  ...["bundle-invalid", "hermes-version-unknown", "missing-module", "module-id-collision", "duplicate-runtime"],
  ...["signature-missing", "signature-invalid", "hermes-local-chunk"],
  ...[
    "singleton-conflict",
    "strict-version",
    "missing-remote",
    "missing-expose",
    "unused-expose",
    "unshared-duplicate",
    "host-not-eager",
  ],
];

export const isFailOnName = (name: string): boolean =>
  name === "error" || name === "warning" || FINDING_CODES.includes(name);
