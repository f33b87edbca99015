import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { createContext, use, useEffect, useMemo } from "react";
import type { Permission } from "../api/permissions";
import type { ImportGraph } from "../graph/import-graph";
import type { Inspector } from "../inspect/inspector";
import type { Report } from "../report/types";
import type { BuildOrigin } from "./build-origin";
import type { GivenFile } from "./dropped-files";
import { type Session, WorkerHandle } from "./worker-handle";

/** What a build is to the views, whether it was dropped or is stored. */
export interface BuildData {
  /** Names the build in links, whichever target is shown. */
  id: string;
  /** Tells its report from other reports in caches. */
  key: string;
  name: string;
  report: Report;
  /** Gives the report of another of its targets. Absent where there is only this one to be had. */
  loadReport?(target: string, signal: AbortSignal): Promise<Report>;
  /** Null where its files cannot be had, so that there are sizes but no code. */
  origin: BuildOrigin | null;
  /** Set if the server has it. */
  storedId?: string;
  project?: string;
  permissions?: Permission[];
  /** Its import graph, where that came with it. */
  imports?: ImportGraph;
}

export interface OpenBuild extends BuildData {
  worker: WorkerHandle;
  /** Analyses it again with more files, such as coverage. */
  addFiles(files: GivenFile[]): void;
}

export const BuildContext = createContext<OpenBuild | null>(null);

export function useBuild(): OpenBuild {
  const build = use(BuildContext);
  if (!build) throw new Error("useBuild needs a BuildContext above it.");
  return build;
}

const ignoreFiles = (): void => {};

/** Gives a build a worker for as long as the component lives. None starts until something needs the files. */
export function useOpenBuild(data: BuildData, addFiles: OpenBuild["addFiles"] = ignoreFiles): OpenBuild {
  const { origin, report } = data;
  const worker = useMemo(
    () => new WorkerHandle(async (session) => void (origin && (await session.attach(origin, report)))),
    [origin, report],
  );
  useEffect(() => () => worker.stop(), [worker]);
  return useMemo(() => ({ ...data, worker, addFiles }), [data, worker, addFiles]);
}

interface WorkerQueryOptions {
  enabled?: boolean;
  /** Show the last answer while the next is on its way. */
  keepPrevious?: boolean;
}

/** Asks a build's worker. `key` must hold all that the answer depends on. */
export function useWorkerQuery<T>(
  build: OpenBuild,
  key: unknown[],
  ask: (session: Session) => Promise<T>,
  options: WorkerQueryOptions = {},
): UseQueryResult<T> {
  return useQuery<T>({
    queryKey: ["worker", build.key, ...key],
    queryFn: () => build.worker.run(ask),
    enabled: build.origin !== null && options.enabled !== false,
    placeholderData: options.keepPrevious ? (previous) => previous : undefined,
    staleTime: Infinity,
    gcTime: 10_000,
  });
}

type Answer<Question extends keyof Inspector> = Awaited<ReturnType<Inspector[Question]>>;

/** Comlink's types lose a generic method's parameter, so it is restored here. */
export function inspect<Question extends keyof Inspector>(
  session: Session,
  question: Question,
  ...args: Parameters<Inspector[Question]>
): Promise<Answer<Question>> {
  return (session.inspect as unknown as (...all: unknown[]) => Promise<Answer<Question>>)(question, ...args);
}

/** Asks the inspector in the open build's worker. Null arguments hold the question back. */
export function useInspector<Question extends keyof Inspector>(
  question: Question,
  args: Parameters<Inspector[Question]> | null,
  options: WorkerQueryOptions = {},
): UseQueryResult<Answer<Question>> {
  return useWorkerQuery(
    useBuild(),
    [question, args],
    (session) => inspect(session, question, ...(args as Parameters<Inspector[Question]>)),
    { ...options, enabled: args !== null },
  );
}
