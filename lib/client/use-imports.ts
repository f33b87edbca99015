import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ImportGraph } from "../graph/import-graph";
import { api } from "./api";
import type { OpenBuild } from "./open-build";

/** A stored build's graph comes from the server, which spares downloading all of its maps. */
export function useImportGraph({
  key,
  storedId,
  report,
  imports,
  origin,
  worker,
}: OpenBuild): UseQueryResult<ImportGraph | null> {
  return useQuery({
    queryKey: ["imports", key],
    queryFn: async ({ signal }) =>
      imports ??
      (storedId
        ? api.call("GET /builds/{id}/imports", { id: storedId, query: { target: report.target }, signal })
        : origin && worker.run((session) => session.importGraph())),
    staleTime: Infinity,
  });
}
