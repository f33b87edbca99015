import { skipToken, useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { proxy } from "comlink";
import type { Progress } from "../analysis/measure-shipped";
import type { CodeAnalysis } from "../graph/savings/saving";
import { api } from "./api";
import type { BuildData, OpenBuild } from "./open-build";
import { WorkerHandle } from "./worker-handle";

/** An exported page has only a plain import graph. */
export const hasCode = ({ storedId, origin }: BuildData): boolean => storedId !== undefined || origin !== null;

/** A stored build's graph comes from the server, which keeps it and spares downloading all of its maps. */
export function useCodeAnalysis(build: OpenBuild, isWanted: boolean = true): UseQueryResult<CodeAnalysis> {
  const { key, storedId, report, origin } = build;
  const client = useQueryClient();
  const inWorker = async (signal: AbortSignal): Promise<CodeAnalysis> => {
    // One of its own, so that other questions do not wait and the syntax trees' memory is returned.
    const worker = new WorkerHandle(async (session) => void (origin && (await session.attach(origin, report))));
    const onProgress = (progress: Progress): void => void client.setQueryData(["code-progress", key], progress);
    // Nobody waits for it once the build is closed, and the next build needs the processor.
    signal.addEventListener("abort", () => worker.stop());
    try {
      return await worker.run((session) => session.analyzeCode(proxy(onProgress)));
    } finally {
      worker.stop();
    }
  };
  return useQuery({
    queryKey: ["code", key],
    queryFn: ({ signal }) =>
      storedId
        ? api.call("GET /builds/{id}/graph", { id: storedId, query: { target: report.target }, signal })
        : inWorker(signal),
    enabled: isWanted && hasCode(build),
    staleTime: Infinity,
    structuralSharing: false,
  });
}

/** How far a worker has come with the code. The server does not tell. */
export function useCodeProgress({ key }: OpenBuild): Progress | undefined {
  return useQuery<Progress>({ queryKey: ["code-progress", key], queryFn: skipToken }).data;
}
