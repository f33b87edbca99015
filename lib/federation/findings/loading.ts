// Whether a remote's container can be loaded at all.
import type { Container, RemoteUse } from "../../report/federation-app";
import { baseName, folderOf } from "../../util/paths";
import { parseAddress } from "../address";
import type { ResolvedLink } from "../links";
import type { FederationFinding } from "../types";
import { atSite, placeOf } from "./place";

export interface LoadingFault {
  finding: FederationFinding;
  /** The container never starts, so it offers nothing to the others. */
  isFatal: boolean;
}

/** React Native apps fetch and run containers through a script manager, to which none of this applies. */
export function loadingFaults(link: ResolvedLink): LoadingFault[] {
  const { container, isNative } = link.to;
  if (!container || isNative) return [];
  const checks = [needsRuntime, typeMismatch, nameMismatch, listedUnderOtherName, wrongPublicPath, otherFile];
  return checks.flatMap((check) => check(link, container) ?? []);
}

/** The address names the container's own file, and not a wrapper or another build of it. */
const asksForContainer = ({ use }: ResolvedLink, { file }: Container): boolean =>
  use.entry === null || parseAddress(use.entry).file === baseName(file);

function needsRuntime({ from, to }: ResolvedLink, { file, needsRuntimeChunk }: Container): LoadingFault | undefined {
  if (!needsRuntimeChunk) return undefined;
  const message = `${file} of ${to.name} does not start until other chunks have loaded, such as a runtime chunk, and ${from.name} loads that file alone. The container will never appear. In ${to.name}, set optimization.runtimeChunk to false, and keep the container out of splitChunks.`;
  return {
    isFatal: true,
    finding: { code: "container-needs-runtime", severity: "error", app: to.name, file, message },
  };
}

function typeMismatch(link: ResolvedLink, container: Container): LoadingFault | undefined {
  const { from, to, use } = link;
  const isDirect = use.loadsAs === "script" || use.loadsAs === "module";
  if (!isDirect || use.loadsAs === container.format || !asksForContainer(link, container)) return undefined;
  const site = use.imports?.[0]?.site;
  const fault =
    container.format === "module"
      ? `as a classic script, but ${container.file} is an ES module. Loading it will fail${atSite(site)}. Give the remote the type "module" or the address of its manifest, or build it as a script.`
      : `as an ES module, but ${container.file} is a classic script, which exports nothing. Loading it will fail${atSite(site)}. Load it as a script, or build it with the library type "module".`;
  const message = `${from.name} loads ${to.name} ${fault}`;
  return {
    isFatal: true,
    finding: {
      code: "remote-type-mismatch",
      severity: "error",
      app: from.name,
      remote: to.name,
      ...placeOf(site),
      message,
    },
  };
}

function nameMismatch({ from, to, use, reason }: ResolvedLink, { global, file }: Container): LoadingFault | undefined {
  if (use.loadsAs !== "script" || use.isNameless || !global || global === use.name) return undefined;
  const isSure = reason === "hand" || reason === "name";
  const doubt = isSure ? "" : ` The two were linked by ${reason}: if it is another app, add that one's build.`;
  const message = `${from.name} looks for the global ${use.name} after it loads ${use.entry ?? file}, but ${to.name} sets ${global}. Loading it will fail. Write the remote as ${global}@${use.entry ?? "URL"}.${doubt}`;
  const severity = isSure ? "error" : "warning";
  return {
    isFatal: true,
    finding: { code: "remote-name-mismatch", severity, app: from.name, remote: to.name, message },
  };
}

/** The orchestrator files a remote under the name that the remote gives itself, whatever the host called it. */
function listedUnderOtherName({ from, to, use }: ResolvedLink): LoadingFault | undefined {
  if (from.rule !== "host-first" || use.isNameless || !use.modules.length || use.name === to.name) return undefined;
  const message = `${from.name} loads modules of "${use.name}", but its runtime knows that remote only by its own name, "${to.name}". Loading them will fail. Use one name in both.`;
  return {
    isFatal: false,
    finding: { code: "remote-name-mismatch", severity: "error", app: from.name, remote: to.name, message },
  };
}

/** The container may lie in a folder of the build, which is no part of where the build is served. */
function servedFolderOf(asked: string, { loadsAs }: RemoteUse, { file }: Container): string {
  const inner = loadsAs === "manifest" ? "" : folderOf(file);
  return inner && asked.endsWith(`/${inner}/`) ? asked.slice(0, -`${inner}/`.length) : asked;
}

function wrongPublicPath({ from, to, use }: ResolvedLink, container: Container): LoadingFault | undefined {
  const isByManifest = use.loadsAs === "manifest" && to.manifestPublicPath !== undefined;
  const publicPath = isByManifest ? { value: to.manifestPublicPath ?? "", relativeTo: "page" } : container.publicPath;
  if (!publicPath || !use.entry || parseAddress(publicPath.value).host !== null) return undefined;

  const address = parseAddress(use.entry);
  const served = servedFolderOf(address.folder, use, container);
  const isRightPath = publicPath.value === served;
  if (isRightPath && (address.host === null || publicPath.relativeTo === "container")) return undefined;

  // Under a path of its own, a remote may well be served from the host's origin. At the root it cannot be.
  const mayShareOrigin = (isRightPath && served !== "/") || !served.startsWith("/");
  const target = publicPath.relativeTo === "page" ? `the page of ${from.name}` : "the root of its server";
  const outcome = mayShareOrigin
    ? `That works only if ${from.name} is served from ${address.host ?? "the same folder"} too, which the builds do not tell.`
    : "Those requests will fail.";
  const cure =
    to.container?.format === "module" && !to.chunkGlobal
      ? "its public path (base, in Vite) to its full URL"
      : 'its publicPath to "auto" or to its full URL';
  const message = `${to.name} is loaded from ${use.entry}, but has the public path "${publicPath.value}", so its files are looked for relative to ${target}. ${outcome} Set ${cure}.`;
  const severity = mayShareOrigin ? "warning" : "error";
  return {
    isFatal: isByManifest && !mayShareOrigin,
    finding: { code: "remote-public-path", severity, app: to.name, remote: from.name, file: container.file, message },
  };
}

function otherFile(link: ResolvedLink, container: Container): LoadingFault | undefined {
  const { from, to, use } = link;
  if ((use.loadsAs !== "script" && use.loadsAs !== "module") || asksForContainer(link, container)) return undefined;
  const message = `${from.name} asks for ${use.entry}, but the container of ${to.name} is ${container.file}. Unless the server or a wrapper leads from the one to the other, loading it will fail. Use the same file name in both.`;
  return {
    isFatal: false,
    finding: { code: "not-checked", severity: "warning", app: from.name, remote: to.name, message },
  };
}
