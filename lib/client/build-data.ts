import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { apiErrorOf } from "../api/derived/client";
import { OPENED_PREFIX, type OpenedBuild } from "../api/opened-build";
import type { BuildInfo, BuildWithPermissions } from "../api/schemas";
import { withTarget } from "../api/target-links";
import { api, useApi } from "./api";
import type { BuildOrigin } from "./build-origin";
import { fetchOwn } from "./fetch-own";
import { loadLocalBuild } from "./local-builds";
import type { BuildData } from "./open-build";
import { analyzeInWorker } from "./worker-handle";

const POLL_MS = 700;
const LOCAL = "local:";

export const buildNameOf = ({
  release,
  commit,
  branch,
  id,
}: Pick<BuildInfo, "release" | "commit" | "branch" | "id">): string =>
  release ?? commit?.slice(0, 7) ?? branch ?? `Build ${id.slice(0, 7)}`;

async function loadOpened(id: string, target: string | null, signal: AbortSignal): Promise<OpenedBuild> {
  const response = await fetchOwn(withTarget(`/opened/${encodeURIComponent(id)}`, target), { signal });
  if (response.status === 404)
    throw new Error("The `chunkscope open` that showed this build has stopped. Run it again.");
  if (!response.ok) throw apiErrorOf(response.status, await response.text());
  return (await response.json()) as OpenedBuild;
}

async function loadLocalData(id: string, signal: AbortSignal): Promise<BuildData> {
  const key = LOCAL + id;
  if (id.startsWith(OPENED_PREFIX)) {
    return {
      ...(await loadOpened(id, null, signal)),
      id: key,
      key,
      origin: { kind: "stored", id },
      loadReport: async (target, later) => (await loadOpened(id, target, later)).report,
    };
  }
  const { name, report, files } = await loadLocalBuild(id, signal);
  const origin: BuildOrigin = { kind: "given", files };
  return {
    id: key,
    key,
    name,
    report,
    origin,
    loadReport: (target, later) => analyzeInWorker(origin, () => {}, later, target),
  };
}

async function loadStoredData(info: BuildWithPermissions, signal: AbortSignal): Promise<BuildData> {
  const { id } = info;
  return {
    id,
    key: id,
    storedId: id,
    project: info.permissions.includes("summary") ? info.project : undefined,
    name: buildNameOf(info),
    report: await api.call("GET /builds/{id}/report", { id, query: { brotli: "true", compact: "true" }, signal }),
    loadReport: (target, later) =>
      api.call("GET /builds/{id}/report", { id, query: { target, brotli: "true", compact: "true" }, signal: later }),
    origin: info.permissions.includes("sources") ? { kind: "stored", id } : null,
    permissions: info.permissions,
  };
}

export function useLocalBuild(id: string): UseQueryResult<BuildData> {
  return useQuery({
    queryKey: ["build", LOCAL + id],
    queryFn: ({ signal }) => loadLocalData(id, signal),
    staleTime: Infinity,
  });
}

export function useStoredBuild(info: BuildWithPermissions): UseQueryResult<BuildData> {
  return useQuery({
    queryKey: ["build", info.id, info.permissions],
    queryFn: ({ signal }) => loadStoredData(info, signal),
    staleTime: Infinity,
  });
}

/** Kept fresh while the build is being analysed. */
export function useBuildInfo(id: string): UseQueryResult<BuildWithPermissions> {
  return useApi(
    "GET /builds/{id}",
    { id },
    { refetchInterval: ({ state }) => state.data?.status === "queued" && POLL_MS },
  );
}

export const pageOfBuild = (key: string): string =>
  key.startsWith(LOCAL) ? `/local/${key.slice(LOCAL.length)}` : `/builds/${key}`;

/** Several builds at once, stored or dropped. It is under "api" so that signing in tries again. */
export function useBuildsByKey(keys: readonly string[]): UseQueryResult<BuildData[]> {
  const load = async (key: string, signal: AbortSignal): Promise<BuildData> =>
    key.startsWith(LOCAL)
      ? loadLocalData(key.slice(LOCAL.length), signal)
      : loadStoredData(await api.call("GET /builds/{id}", { id: key, signal }), signal);
  return useQuery({
    queryKey: ["api", "build-data", keys],
    queryFn: ({ signal }) => Promise.all(keys.map((key) => load(key, signal))),
    staleTime: Infinity,
  });
}
