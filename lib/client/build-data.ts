import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { OPENED_PREFIX, type OpenedBuild } from "../api/opened-build";
import type { BuildInfo, BuildWithPermissions } from "../api/schemas";
import { api, useApi } from "./api";
import { loadLocalBuild } from "./local-builds";
import type { BuildData } from "./open-build";

const POLL_MS = 700;
const LOCAL = "local:";

export const buildNameOf = ({
  release,
  commit,
  branch,
  id,
}: Pick<BuildInfo, "release" | "commit" | "branch" | "id">): string =>
  release ?? commit?.slice(0, 7) ?? branch ?? `Build ${id.slice(0, 7)}`;

async function loadLocalData(id: string, signal: AbortSignal): Promise<BuildData> {
  if (id.startsWith(OPENED_PREFIX)) {
    const response = await fetch(`/opened/${encodeURIComponent(id)}`, { signal });
    if (!response.ok) throw new Error("The `chunkscope open` that showed this build has stopped. Run it again.");
    return { ...((await response.json()) as OpenedBuild), key: LOCAL + id, origin: { kind: "stored", id } };
  }
  const { name, report, files } = await loadLocalBuild(id, signal);
  return { key: LOCAL + id, name, report, origin: { kind: "given", files } };
}

async function loadStoredData(info: BuildWithPermissions, signal: AbortSignal): Promise<BuildData> {
  const { id } = info;
  return {
    key: id,
    storedId: id,
    project: info.permissions.includes("summary") ? info.project : undefined,
    name: buildNameOf(info),
    report: await api.call("GET /builds/{id}/report", { id, signal }),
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
