import { apiErrorOf } from "../api/derived/client";
import type { BuildFields, BuildInfo } from "../api/schemas";
import { api } from "./api";

/** Uploads an archive. `fetch` cannot tell how much of a body has been sent, so this uses XMLHttpRequest. */
export function sendBuild(
  slug: string,
  fields: BuildFields,
  archive: Blob,
  onProgress: (done: number) => void,
): Promise<BuildInfo> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", api.urlOf("POST /projects/{slug}/builds", { slug, query: fields }));
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onerror = () => reject(new Error("The connection was lost. Nothing was saved; try again."));
    request.onload = () =>
      request.status < 300
        ? resolve(JSON.parse(request.responseText) as BuildInfo)
        : reject(apiErrorOf(request.status, request.responseText));
    request.send(archive);
  });
}
