import type { DefaultOptions } from "@tanstack/react-query";
import { ApiError } from "../api/derived/client";

export const QUERY_DEFAULTS: DefaultOptions = {
  queries: {
    // Only a lost connection or a restarting server is worth another try.
    retry: (failures, error) =>
      failures < 2 && (error instanceof ApiError ? error.status >= 502 : error instanceof TypeError),
    // Workers and a server on this machine need no network, and reports are too large to compare field by field.
    networkMode: "always",
    structuralSharing: false,
  },
  mutations: { networkMode: "always" },
};
