import { Parser } from "htmlparser2";

export interface Element {
  tag: string;
  attributes: Record<string, string>;
}

export interface PageLinks {
  /** The URLs of the scripts and style sheets that the page loads at start in a current browser. */
  startup: string[];
  /** The URLs of the scripts that only a browser without ES modules loads. */
  legacy: string[];
  /** The URLs that its import maps give to specifiers. */
  importMap: Map<string, string>;
  /** The text of its inline module scripts. */
  modules: string[];
  /** Its custom elements, which may load code of their own. */
  customElements: Element[];
}

const INERT_TAGS = new Set(["template", "noscript"]);
const LOADED_AT_ONCE = /(^|\s)(stylesheet|modulepreload|preload)(\s|$)/i;
// Any other type is data, or a script that something such as a consent banner starts later.
const SCRIPT_TYPE = /^(|module|(text|application)\/(x-)?(java|ecma)script)$/;

export function linksOfPage(html: string): PageLinks {
  const links: PageLinks = { startup: [], legacy: [], importMap: new Map(), modules: [], customElements: [] };
  const importMaps: string[] = [];
  /** The texts whose last one the open script adds to. */
  let openScript: string[] | undefined;
  let inertDepth = 0;

  const readScript = (attributes: Element["attributes"]): void => {
    const type = attributes.type?.trim().toLowerCase() ?? "";
    // A loader for older browsers may be told its script in `data-src`.
    if ("nomodule" in attributes && type !== "module")
      links.legacy.push(attributes.src || attributes["data-src"] || "");
    else if (attributes.src && SCRIPT_TYPE.test(type)) links.startup.push(attributes.src);
    else if (type === "importmap") openScript = importMaps;
    else if (type === "module") openScript = links.modules;
    openScript?.push("");
  };
  const parser = new Parser({
    onopentag(tag, attributes) {
      if (INERT_TAGS.has(tag)) inertDepth++;
      if (inertDepth) return;
      if (tag === "script") readScript(attributes);
      else if (tag === "link" && attributes.href && LOADED_AT_ONCE.test(attributes.rel ?? ""))
        links.startup.push(attributes.href);
      else if (tag.includes("-")) links.customElements.push({ tag, attributes });
    },
    ontext(text) {
      if (openScript) openScript[openScript.length - 1] += text;
    },
    onclosetag(tag) {
      openScript = undefined;
      if (INERT_TAGS.has(tag)) inertDepth--;
    },
  });
  parser.end(html);
  return { ...links, legacy: links.legacy.filter(Boolean), importMap: new Map(importMaps.flatMap(importsIn)) };
}

function importsIn(importMap: string): [string, string][] {
  try {
    const { imports } = JSON.parse(importMap) as { imports?: object };
    return Object.entries(imports ?? {}).filter((pair): pair is [string, string] => typeof pair[1] === "string");
  } catch {
    // A browser ignores such a map too.
    return [];
  }
}
